import type { ReceiverHost, RunningMachine } from '../../core/host.ts';
import { Ecn, type Packet } from '../../core/packet.ts';
import type { Endpoint } from '../../core/protocol.ts';
import type { Time } from '../../core/time.ts';
import { fromShortUnits } from '../../transport/rtp/rtcp-timing.ts';
import { readApp, readRtcp, rtcpPacket } from '../../transport/rtp/rtcp.ts';
import { RtpReception } from '../../transport/rtp/rtp-reception.ts';
import { ssrcOf } from '../../transport/rtp/rtp.ts';
import { APP_NAME, type ReceiverFields, type SenderFields } from './messages.ts';
import type { Signal, WmfcParams } from './params.ts';
import { type ReceiverEnv, receiverMachine } from './receiver-machine.ts';

/** Counts packets, marks and losses for the reports that the machine asks for. */
export class WmfcReceiver implements Endpoint, ReceiverEnv {
  readonly reportInterval: Time;
  hasNewData = false;
  private readonly reception = new RtpReception();
  private readonly machine: RunningMachine<typeof receiverMachine>;
  private roundTrip: Time = 0;
  private arrived = 0;
  private lost = 0;
  /** Lost or repaired since the last packet that counted. */
  private unreported = 0;
  private signals = 0;
  private eventEndsAt: Time = 0;

  constructor(
    private readonly host: ReceiverHost,
    private readonly params: WmfcParams,
    private readonly signal: Signal,
  ) {
    this.reportInterval = params.reportInterval;
    this.machine = host.startMachine(receiverMachine, this);
  }

  onData(packet: Packet, gap: number): void {
    const { now, random } = this.host;
    // The paper's radio (end of section I, and Fig. 7): the decoder gets the packet, and the reports miss it.
    if (this.params.repairedLoss > 0 && random.next() < this.params.repairedLoss) {
      this.unreported += gap + 1;
      return;
    }
    // As in RTP's counts, what was sent before the first packet to arrive is not lost.
    const lost = this.reception.hasData ? gap + this.unreported : 0;
    this.unreported = 0;
    const signals = this.signal === 'marks' ? Number(packet.ecn === Ecn.congested) : lost;
    this.arrived++;
    this.lost += lost;
    if (this.params.counting === 'report') this.signals += signals;
    else if (signals > 0 && now >= this.eventEndsAt) {
      this.signals++;
      this.eventEndsAt = now + this.roundTrip;
    }
    this.reception.receive(now, packet);
    this.hasNewData = true;
  }

  onLateData(packet: Packet): void {
    this.onData(packet, 0);
  }

  onControl(packet: Packet): void {
    const report = readRtcp(packet);
    if (report?.sender === undefined) return;
    this.reception.noteSenderReport(this.host.now, report.sender);
    this.roundTrip = fromShortUnits(readApp<SenderFields>(report, APP_NAME)?.roundTrip ?? 0);
    this.machine.send({ type: report.bye ? 'BYE' : 'SENDER_REPORT' });
  }

  sendReport(): void {
    const { host, reception } = this;
    const ssrc = ssrcOf(host.address);
    // RFC 3550, section 6.4: no block for a source that has not been heard since the last report.
    if (!this.hasNewData) return host.sendToSender(...rtcpPacket({ ssrc }));
    this.hasNewData = false;
    const fields: ReceiverFields = { arrived: this.arrived >>> 0, lost: this.lost >>> 0, signals: this.signals >>> 0 };
    const blocks = [reception.takeReportBlock(host.now)];
    host.sendToSender(...rtcpPacket({ ssrc, blocks, ecn: reception.ecnFeedback(), app: { name: APP_NAME, fields } }));
  }
}
