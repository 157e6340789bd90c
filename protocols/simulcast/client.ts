import type { ReceiverHost, RunningMachine } from '../../core/host.ts';
import type { Packet } from '../../core/packet.ts';
import type { Endpoint } from '../../core/protocol.ts';
import type { Time } from '../../core/time.ts';
import { readApp, readRtcp, rtcpPacket } from '../../transport/rtp/rtcp.ts';
import { RtpReception } from '../../transport/rtp/rtp-reception.ts';
import { ssrcOf } from '../../transport/rtp/rtp.ts';
import { type ClientEnv, clientMachine } from './client-machine.ts';
import { CENSUS, type Census, STREAM_CHOICE, type StreamChoice } from './messages.ts';
import type { SimulcastParams } from './params.ts';
import { memberTimeout, nextReportIn } from './report-timing.ts';

const NO_STREAM = 0;

/** Keeps the statistics of the stream that its machine takes. */
export class SimulcastClient implements Endpoint, ClientEnv {
  private readonly machine: RunningMachine<typeof clientMachine>;
  private stream = NO_STREAM;
  private reception = new RtpReception();
  private heardAt: Time = 0;
  private hasNewData = false;
  private hasReported = false;
  private clients = 1;

  constructor(
    private readonly host: ReceiverHost,
    private readonly params: SimulcastParams,
  ) {
    this.machine = host.startMachine(clientMachine, this);
  }

  onData(packet: Packet): void {
    const isFirst = !this.reception.hasData;
    this.heardAt = this.host.now;
    this.hasNewData = true;
    this.reception.receive(this.heardAt, packet);
    if (isFirst) this.machine.send({ type: 'FIRST_PACKET' });
  }

  /** Without copies, which RFC 3550 would count as received, and which would so hide losses. */
  onLateData(packet: Packet): void {
    this.onData(packet);
  }

  onControl(packet: Packet): void {
    const report = readRtcp(packet);
    if (report?.sender) this.reception.noteSenderReport(this.host.now, report.sender);
    this.clients = readApp<Census>(report, CENSUS)?.clients ?? this.clients;
    const order = readApp<StreamChoice>(report, STREAM_CHOICE);
    if (order) this.machine.send({ type: 'ORDER', stream: order.stream });
    if (report?.bye) this.machine.send({ type: 'BYE' });
  }

  onStop(): void {
    if (this.hasReported && this.stream !== NO_STREAM) this.sendReport(true);
  }

  nextReportIn(): Time {
    return nextReportIn(this.params, this.clients, { isSender: false, isFirst: !this.hasReported }, this.host.random);
  }

  timeout(): Time {
    return memberTimeout(this.params, this.clients);
  }

  isStreamSilent(): boolean {
    return this.host.now - this.heardAt >= this.timeout();
  }

  tuneTo(stream: number): void {
    this.reception = new RtpReception();
    this.hasNewData = false;
    if (stream === this.stream) return;
    this.leave();
    this.stream = stream;
    this.host.join(stream);
    this.host.setLevel(stream);
  }

  leave(): void {
    if (this.stream !== NO_STREAM) this.host.leave(this.stream);
    this.stream = NO_STREAM;
  }

  sendReport(bye = false): void {
    const { host } = this;
    // RFC 3550, section 6.4: no block for a source that has not been heard since the last report.
    const blocks = this.hasNewData ? [this.reception.takeReportBlock(host.now)] : [];
    const app = { name: STREAM_CHOICE, fields: { stream: this.stream } };
    this.hasNewData = false;
    this.hasReported = true;
    host.sendToSender(...rtcpPacket({ ssrc: ssrcOf(host.address), blocks, app, bye }));
  }
}
