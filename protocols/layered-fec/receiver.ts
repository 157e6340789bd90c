import type { Timer } from '../../core/clock.ts';
import type { ReceiverHost, RunningMachine } from '../../core/host.ts';
import type { Packet } from '../../core/packet.ts';
import type { Endpoint, Figures } from '../../core/protocol.ts';
import { SECOND, type Time } from '../../core/time.ts';
import { SpikeClassifier } from '../shared/spike-classifier.ts';
import { ChannelEstimator } from './channel-estimator.ts';
import { meanLoss } from './gilbert.ts';
import type { Cell } from './grid.ts';
import { Part, partOf } from './header.ts';
import { type Layout, layoutOf } from './layout.ts';
import { LossCount } from './loss-count.ts';
import type { LayeredFecParams } from './params.ts';
import { ReceiverLog, type ReceiverNotes } from './receiver-log.ts';
import { type ReceiverEnv, receiverMachine } from './receiver-machine.ts';
import { Subscription } from './subscription.ts';
import { Train } from './train.ts';

/** Section 3.3: congestion loss is updated every second. */
const REPORT_INTERVAL: Time = SECOND;

/**
 * More loss than this behind a queue that never drains is congestion, whatever the channel is thought to lose. Under
 * RED, or where a receiver has never seen the queue empty, the estimate of the channel has taken in the queue's drops.
 */
const JAM_LOSS = 1 / 8;

/** How a packet came, as bits. */
const Came = { heard: 1, inSpike: 2, probing: 4 } as const;

/** Measures losses and probes, tells the machine, and joins what the machine decides. */
export class LayeredFecReceiver implements Endpoint {
  private readonly layout: Layout;
  private readonly spike: SpikeClassifier;
  private readonly estimator = new ChannelEstimator();
  private readonly log: ReceiverLog;
  private readonly subscription: Subscription;
  private readonly reportTimer: Timer;
  private readonly machine: RunningMachine<typeof receiverMachine>;
  /** By group: how its latest packet came. */
  private readonly previous: Uint8Array;
  private heardAt: Time;
  private measured = false;
  /** Whether `reportTimer` runs, which spares each packet the fetching of it. */
  private watching = false;
  /** By region, during a probing interval. */
  private trains: Train[] | undefined = undefined;
  private probingSince: Time = 0;
  /** Whether a queue was there before the trains. If not, what they lose says nothing against the subscription. */
  private queueStood = false;
  private readonly lossInPeriod = new LossCount();
  /** As `lossInPeriod`, but a standing queue counts as a spike. */
  private readonly lossInQueue = new LossCount();
  private readonly lossInReport = new LossCount();
  private sourcesInReport = 0;
  private unrepairedInReport = 0;
  private neededBefore = 0;

  constructor(
    private readonly host: ReceiverHost,
    private readonly params: LayeredFecParams,
  ) {
    this.heardAt = host.now;
    this.layout = layoutOf(params);
    // Extra-packet probing has a group of padding for each cell.
    this.previous = new Uint8Array(1 + (params.probing === 'embedded' ? 1 : 2) * this.layout.grid.cells.length);
    // Every period's trains show the range of delays anew.
    this.spike = new SpikeClassifier({ memory: params.probePeriod });
    this.log = new ReceiverLog(host);
    this.subscription = new Subscription(host, params, this.layout, {
      onBlock: (missing, repaired) => this.onBlock(missing, repaired),
      onPayload: host.video?.put.bind(host.video),
    });
    this.reportTimer = host.timer(() => this.reportLoss());

    const { grid } = this.layout;
    const env: ReceiverEnv = {
      congestionThreshold: params.congestionThreshold,
      wirelessThreshold: params.wirelessThreshold,
      topLayer: grid.topLayer,
      topProtection: grid.topProtection,
      rateOf: (subscription) => grid.totalRate(subscription),
      subscribe: (subscription) => this.subscribe(subscription),
      watchLoss: (watching) => (watching ? this.beginReport() : this.endReports()),
    };
    const { adapt, initialLayers, initialProtection } = params;
    this.machine = host.startMachine(receiverMachine, {
      env,
      adapt,
      layer: initialLayers - 1,
      protection: initialProtection,
    });
  }

  onData(packet: Packet, gap: number): void {
    const { host, spike, previous } = this;
    const part = partOf(packet.flags);
    const probing = part !== Part.regular;
    // A silence longer than any lull is an outage. No FEC would have helped, so it says nothing of the channel.
    if (host.now - this.heardAt > this.layout.plan.regionTime) previous.fill(0);
    this.heardAt = host.now;
    if (!this.measured) this.measured = this.log.earlyPacket(packet.sentAt);
    const before = previous[packet.group];
    const lost = before & Came.heard ? gap : 0;

    spike.observe(packet.sentAt, host.now);
    // A slow group may show a loss only when the spike that caused it is over.
    const inSpike = spike.cause === 'congestion' || (before & Came.inSpike) !== 0;
    if (gap > 0) host.classifyLoss(inSpike ? 'congestion' : 'wireless');
    if (!inSpike) this.estimator.add(lost);
    this.subscription.receive(packet);

    if (probing) {
      this.trains ??= this.beginProbing();
      if (part !== Part.betweenTrains) this.trains[part].add(host.now - packet.sentAt, lost, inSpike);
      if (this.queueStood) this.lossInPeriod.add(lost, inSpike);
    } else if (this.trains !== undefined) {
      this.endProbing(this.trains);
    } else if (!(before & Came.probing) && this.watching) {
      this.lossInReport.add(lost, inSpike);
      this.lossInQueue.add(lost, inSpike || spike.queueStands);
      this.lossInPeriod.add(lost, inSpike);
    }
    previous[packet.group] =
      Came.heard | (spike.cause === 'congestion' ? Came.inSpike : 0) | (probing ? Came.probing : 0);
  }

  /** It is of use to the decoder, but its delay says nothing of a queue or a probe. */
  onLateData(packet: Packet): void {
    this.subscription.receiveLate(packet);
  }

  figures(): Figures {
    return { ...this.log.figures(), channel: this.estimator.figures };
  }

  notes(): ReceiverNotes {
    return this.log.notes(this.heardAt);
  }

  private subscribe(corner: Cell): void {
    this.subscription.moveTo(corner);
    this.beginPeriod();
    this.log.subscription(corner, this.layout.grid.totalRate(corner));
  }

  private onBlock(missing: number, repaired: boolean): void {
    this.sourcesInReport += this.params.sourcePackets;
    if (!repaired) this.unrepairedInReport += missing;
    this.log.block(missing, repaired);
  }

  private get needed(): number {
    return this.layout.grid.protectionFor(this.estimator.channel, this.subscription.corner.layer);
  }

  private beginPeriod(): void {
    this.lossInPeriod.clear();
    this.lossInQueue.clear();
  }

  private beginReport(): void {
    this.lossInReport.clear();
    this.sourcesInReport = this.unrepairedInReport = 0;
    this.watching = true;
    this.reportTimer.start(REPORT_INTERVAL);
  }

  private endReports(): void {
    this.watching = false;
    this.reportTimer.stop();
  }

  private reportLoss(): void {
    const congestionLoss = this.estimator.congestionLoss(this.lossInReport);
    const residualLoss = this.unrepairedInReport / Math.max(1, this.sourcesInReport);
    if (this.sourcesInReport > 0) this.host.plot('loss', residualLoss, 'after FEC');
    if (this.lossInReport.packets > 0) {
      this.host.plot('loss', congestionLoss, 'congestion');
      this.host.plot('loss', meanLoss(this.estimator.channel), 'wireless');
    }
    this.beginReport();
    if (congestionLoss === 0 && residualLoss === 0) return;
    this.machine.send({ type: 'loss', congestionLoss, residualLoss, needed: this.needed });
  }

  private beginProbing(): Train[] {
    const { plan } = this.layout;
    const { packetSize, trainPackets } = this.params;
    this.probingSince = this.host.now;
    this.queueStood = this.spike.cause === 'congestion' && this.watching;
    this.machine.send({ type: 'probingBegan' });
    return plan.trainTimes.map((trainTime, region) => {
      const rate = plan.probeRate(this.subscription.corner, region);
      return new Train(rate, (rate * trainTime) / (packetSize * 8 * SECOND), trainPackets);
    });
  }

  private endProbing(trains: readonly Train[]): void {
    const { estimator, needed } = this;
    const { corner } = this.subscription;
    const jamLoss = this.lossInQueue.lossInUnbrokenSpike;
    const congestionLoss = jamLoss > JAM_LOSS ? jamLoss : estimator.congestionLoss(this.lossInPeriod);
    const provenRate = this.judge(trains, congestionLoss);
    // Protection is given up only when two periods in a row have had no need of it.
    const stillNeeded = Math.max(needed, Math.min(this.neededBefore, corner.protection));
    this.neededBefore = needed;
    this.trains = undefined;
    this.beginPeriod();
    estimator.endPeriod();
    this.machine.send({ type: 'probingEnded', provenRate, congestionLoss, needed: stillNeeded });
  }

  /** The highest rate that passed, with none below it failing. */
  private judge(trains: readonly Train[], congestionLoss: number): number {
    const { congestionThreshold, trendThreshold } = this.params;
    const currentRate = this.layout.grid.totalRate(this.subscription.corner);
    let provenRate = 0;
    let failedRate = Infinity;
    for (const { rate, trend, losses } of trains.toSorted((a, b) => a.rate - b.rate)) {
      if (rate === currentRate) continue;
      // Behind a full queue the delay cannot rise, so low congestion loss is a must (section 3.3).
      const congested = Math.max(congestionLoss, this.estimator.congestionLoss(losses)) > congestionThreshold;
      const passed = trend !== undefined && trend <= trendThreshold && !congested;
      if (trend !== undefined) this.log.probe(this.probingSince, rate, passed);
      if (!passed) failedRate = Math.min(failedRate, rate);
      else if (rate < failedRate) provenRate = rate;
    }
    if (provenRate > 0) this.host.plot('probes', provenRate, 'room found');
    if (failedRate < Infinity) this.host.plot('probes', failedRate, 'lowest that failed');
    return provenRate;
  }
}
