import type { Timer } from '../../core/clock.ts';
import { CONTROL_GROUP, type RunningMachine, type SenderHost } from '../../core/host.ts';
import type { Packet } from '../../core/packet.ts';
import type { Endpoint, Figures } from '../../core/protocol.ts';
import type { Random } from '../../core/random.ts';
import { MILLISECOND, SECOND, type Time, toSeconds } from '../../core/time.ts';
import { randomised, senderInfo } from '../../transport/rtp/rtcp-timing.ts';
import { type AppPacket, readRtcp, rtcpPacket } from '../../transport/rtp/rtcp.ts';
import { ssrcOf } from '../../transport/rtp/rtp.ts';
import { chanceOfReporting } from './feedback-timer.ts';
import { LayeredSource } from './layered-source.ts';
import { type ControlReport, MOST_REPLIES, readBandwidthReport, writeControlReport, writeReplies } from './messages.ts';
import type { WhalmParams } from './params.ts';
import { ReportBox } from './report-box.ts';
import type { SamplePlan } from './sample-plan.ts';
import { Sampler, type Samples } from './sampler.ts';
import { type SenderControls, senderMachine } from './sender-machine.ts';

/** Section 2.1 has k sender reports in a period, with k above 1. Here k makes them about this far apart. */
const SENDER_REPORT_SPACING: Time = SECOND;
/** The base layer is the one RTP stream that every receiver has, so the reports are its own. */
const BASE_GROUP = 1;
const REPEAT_SPACING: Time = 250 * MILLISECOND;
/** So that every repeat falls early in a short period. */
const REPEAT_SPACINGS_PER_PERIOD = 16;

/** More reports than this, where `planned` were asked for, cannot be chance. */
const tooMany = (planned: number): number => Math.ceil(2 * planned + 10);

export interface SenderReading {
  readonly rates: readonly number[];
  readonly sessionSize: number;
}

export class WhalmSender implements Endpoint, SenderControls {
  readonly random: Random;
  readonly box = new ReportBox();
  private readonly source: LayeredSource;
  private readonly senderReportTimer: Timer;
  private readonly repeatTimer: Timer;
  private repeat: (() => void) | undefined = undefined;
  private senderReportSpacing: Time = 0;
  private unanswered: { ssrc: number; stamp: number; arrival: Time }[] = [];
  private reportLimit = Infinity;
  private layersPlotted = 0;
  private readonly measured = { periods: 0, periodSum: 0, cutShort: 0 };
  private readonly sampler: Sampler<SenderReading>;
  private readonly machine: RunningMachine<typeof senderMachine>;

  constructor(
    private readonly host: SenderHost,
    readonly params: WhalmParams,
  ) {
    this.random = host.random;
    this.source = new LayeredSource(host, params.packetSize);
    this.senderReportTimer = host.timer(() => this.sendReplies());
    this.repeatTimer = host.timer(() => this.repeat?.());
    this.machine = host.startMachine(senderMachine, this);
    this.sampler = new Sampler(host, () => {
      const { rates, sessionSize } = this.machine.snapshot.context;
      return { rates, sessionSize };
    });
  }

  onControl(packet: Packet): void {
    const rtcp = readRtcp(packet);
    const report = rtcp && readBandwidthReport(rtcp);
    if (!rtcp || !report) return;
    this.unanswered.push({ ssrc: rtcp.ssrc, stamp: report.stamp, arrival: this.host.now });
    this.box.add(rtcp.ssrc, report);
    if (this.box.size < this.reportLimit) return;
    if (this.host.measuring) this.measured.cutShort++;
    this.machine.send({ type: 'TOO_MANY_REPORTS' });
  }

  openPeriod(report: ControlReport, sessionSize: number, { period, reports }: SamplePlan): void {
    const { host, measured } = this;
    const { periodId, rates, timer } = report;
    this.box.open(periodId, chanceOfReporting(timer));
    this.reportLimit = tooMany(reports);
    this.announce(report, 0);
    this.source.setRates(rates);
    this.senderReportSpacing = period / Math.max(2, Math.round(period / SENDER_REPORT_SPACING));
    this.senderReportTimer.start(randomised(this.senderReportSpacing / 2, this.random));

    if (host.measuring) {
      measured.periods++;
      measured.periodSum += period;
    }
    host.plot('sessionSize', sessionSize);
    host.plot('controlPeriod', toSeconds(period));
    this.layersPlotted = Math.max(this.layersPlotted, rates.length);
    for (let layer = 1; layer <= this.layersPlotted; layer++) {
      host.plot('layerRates', rates[Math.min(layer, rates.length) - 1], `layer ${layer}`);
    }
  }

  figures(): Figures {
    const { periods, periodSum, cutShort } = this.measured;
    return {
      finalRates: this.machine.snapshot.context.rates,
      controlPeriod: periods === 0 ? null : toSeconds(periodSum / periods),
      periodsCutShort: cutShort,
    };
  }

  notes(): Samples<SenderReading> {
    return this.sampler.copy();
  }

  /** One drop on a shared link hides a whole branch from the sample, and the base layer then outgrows that branch. */
  private announce(report: ControlReport, repeats: number): void {
    this.multicast(writeControlReport(report));
    if (repeats === this.params.controlRepeats) return;
    const wait = randomised(Math.min(REPEAT_SPACING, report.timer.period / REPEAT_SPACINGS_PER_PERIOD), this.random);
    this.repeat = () => this.announce({ ...report, age: report.age + wait }, repeats + 1);
    this.repeatTimer.start(wait);
  }

  private sendReplies(): void {
    const replies = this.unanswered.map(({ ssrc, stamp, arrival }) => ({ ssrc, stamp, held: this.host.now - arrival }));
    this.unanswered = [];
    do this.multicast(writeReplies(replies.splice(0, MOST_REPLIES)));
    while (replies.length > 0);
    this.senderReportTimer.start(randomised(this.senderReportSpacing, this.random));
  }

  private multicast(app: AppPacket): void {
    const { host, source, params } = this;
    const sender = senderInfo(host.now, source.basePackets, source.basePackets * params.packetSize);
    host.sendToGroup(CONTROL_GROUP, ...rtcpPacket({ ssrc: ssrcOf(host.address, BASE_GROUP), sender, app }));
  }
}
