import type { Timer } from '../../core/clock.ts';
import type { ReceiverHost, RunningMachine } from '../../core/host.ts';
import type { Packet } from '../../core/packet.ts';
import type { Endpoint, Figures } from '../../core/protocol.ts';
import { LONG_AGO, SECOND, type Time, toSeconds } from '../../core/time.ts';
import { Congestion } from './congestion.ts';
import { EPOCH, PING_BYTES, PING_RARITY } from './header.ts';
import { FULLEST, type Ladder, ladderOf } from './ladder.ts';
import type { StrataParams } from './params.ts';
import { PathWatch, type Reading } from './path-watch.ts';
import { receiverMachine, type Subscriber } from './receiver-machine.ts';
import { TcpShare } from './tcp-share.ts';

/** Of what arrives. The rest drains the queue. */
const YIELD = 0.9;
/** Of the narrowest link. A level lies up to a step below the rate that it is chosen for, so this is a little over half. */
const EVEN_SPLIT = 0.55;
/** Fewer say too little of the rate at which they arrive. */
const FEWEST_PACKETS = 4;
/** It has lost the sender after this long, or this many base packets' time if that is longer. */
const SILENCE = { time: 2 * SECOND, packets: 16 };

/** Turns packets into one verdict for each epoch, and does what the machine decides. */
export class StrataReceiver implements Endpoint, Subscriber {
  private readonly ladder: Ladder;
  private readonly path = new PathWatch();
  private readonly congestion: Congestion;
  private readonly tcp: TcpShare;
  private readonly machine: RunningMachine<typeof receiverMachine>;
  private readonly watchdog: Timer;
  private level = 0;
  /** The highest layer that has begun to arrive. */
  private flowing = 1;
  private slot = Infinity;
  private phase = 0;
  private epoch = -1;
  private sampled = 0;
  private besideRival = false;
  /** Packets that would have arrived by then, but for the queue, were sent before the last change took effect. */
  private changedUntil: Time = LONG_AGO;
  private epochBegan: Time = LONG_AGO;
  /** A first guess at what is fair beside a rival. */
  private evenShare = 0;
  private measuredRoundTrip = false;

  constructor(
    private readonly host: ReceiverHost,
    private readonly params: StrataParams,
  ) {
    this.ladder = ladderOf(params);
    this.tcp = new TcpShare(params.packetSize);
    this.congestion = new Congestion(host.now);
    this.watchdog = host.timer(() => this.checkSilence());
    this.machine = host.startMachine(receiverMachine, this);
  }

  take(level: number): void {
    if (level === this.level) return;
    while (this.level < level) this.host.join(++this.level);
    while (this.level > level) this.host.leave(this.level--);
    this.flowing = Math.min(this.flowing, level);
    this.changedUntil = this.host.now + this.tcp.emptyRoundTrip;
    this.host.setLevel(level);
  }

  onData(packet: Packet, lostInGroup: number): void {
    const { host, path } = this;
    const { now } = host;
    if (packet.stamp < this.slot && this.slot !== Infinity) return this.onLateData(packet);
    const epoch = Math.floor(packet.sentAt / EPOCH);
    if (epoch > this.epoch && (this.sampled >= FEWEST_PACKETS || this.slot === Infinity)) this.turnEpoch(epoch, packet);
    const isBase = packet.group === 1;
    const missed = this.ladder.countAfter(this.phase, packet.stamp - this.slot - 1, this.flowing);
    // What an outage took says nothing of the path that has come back.
    const lost = missed + (isBase && this.slot !== Infinity ? lostInGroup : 0);
    this.slot = packet.stamp;
    this.phase = packet.tag;
    this.sampled++;
    if (packet.group > this.flowing && packet.group <= this.level) this.flowing = packet.group;
    const signals = path.see(packet, lost, now);
    if (isBase) path.seeBase(packet, lostInGroup, now);
    if (this.besideRival) this.tcp.seePacket(now, Math.max(signals, lost), path.wait);
  }

  /** Also takes one that only another layer's has overtaken. */
  onLateData(packet: Packet): void {
    this.path.seeLate(packet);
  }

  onControl({ stamp }: Packet): void {
    const roundTrip = this.host.now - stamp;
    const empty = Math.max(roundTrip - this.path.wait, roundTrip / 20);
    const { tcp } = this;
    tcp.emptyRoundTrip = this.measuredRoundTrip ? (tcp.emptyRoundTrip + empty) / 2 : empty;
    this.measuredRoundTrip = true;
  }

  figures(): Figures {
    return {
      roundTrip: this.measuredRoundTrip ? toSeconds(this.tcp.roundTrip) : null,
      capacity: this.capacity ?? null,
    };
  }

  private get capacity(): number | undefined {
    const { agree, typical } = this.path.pairs;
    return agree ? (8 * this.params.packetSize * SECOND) / typical : undefined;
  }

  private turnEpoch(epoch: number, { flags }: Packet): void {
    const { host } = this;
    const began = this.epochBegan;
    this.epochBegan = host.now - this.path.wait;
    if (this.sampled > 0) this.judge(epoch, this.path.read(host.now), began >= this.changedUntil);
    [this.epoch, this.sampled] = [epoch, 0];
    if (!this.watchdog.running) this.checkSilence();
    if (host.random.next() * (1 << (flags & PING_RARITY)) < 1) host.sendToSender(PING_BYTES, { stamp: host.now });
  }

  private judge(epoch: number, reading: Reading, isFresh: boolean): void {
    const { host, ladder, capacity, machine, tcp, level } = this;
    const { queued, lossy, trend, calm } = this.congestion.judge(reading, this.path.tolerance, host.now);
    tcp.seeEpoch(reading.mean);
    host.plot('queue', toSeconds(reading.standing));

    const ceiling = capacity === undefined ? ladder.top : ladder.levelWithin(FULLEST * capacity);
    if (capacity !== undefined) this.evenShare = EVEN_SPLIT * capacity;
    else if (!this.besideRival) this.evenShare = YIELD * reading.receiveRate;
    const { snapshot } = machine;
    // An event costs as much as fifty packets, and most receivers have nothing to do.
    const idle = !queued && level === ceiling && snapshot.context.retreat === 0 && snapshot.hasTag('atRest');
    if (!isFresh || idle) return;
    const arriving = ladder.levelWithin(YIELD * reading.receiveRate);
    const fair = ladder.levelWithin(this.besideRival ? tcp.rate(this.evenShare) : Infinity);
    machine.send({
      type: queued ? 'QUEUE' : 'CLEAR',
      epoch,
      ceiling,
      arriving,
      fair: lossy ? Math.min(fair, arriving) : fair,
      overflowed: reading.signals > 0,
      trend,
      calm,
    });
    const besideRival = machine.snapshot.hasTag('besideRival');
    if (besideRival && !this.besideRival) tcp.restart(() => Math.max(ladder.rateOf(this.level), this.evenShare));
    this.besideRival = besideRival;
  }

  private checkSilence(): void {
    const { minRate, packetSize } = this.params;
    const patience = Math.max(SILENCE.time, (SILENCE.packets * 8 * packetSize * SECOND) / minRate);
    const left = this.path.heardAt === LONG_AGO ? patience : this.path.heardAt + patience - this.host.now;
    if (left > 0) return this.watchdog.start(left);
    this.slot = Infinity;
    this.besideRival = false;
    this.sampled = 0;
    this.congestion.forgetLoss();
    this.path.read(this.host.now);
    this.machine.send({ type: 'SILENCE' });
  }
}
