import type { RunningMachine, SenderHost } from '../../core/host.ts';
import type { Packet } from '../../core/packet.ts';
import type { Endpoint, Figures } from '../../core/protocol.ts';
import { toSeconds } from '../../core/time.ts';
import { PacedStream } from '../shared/paced-stream.ts';
import { readApp, readRtcp, type ReportBlock, rtcpPacket } from '../../transport/rtp/rtcp.ts';
import { fromRtpTicks, ssrcOf } from '../../transport/rtp/rtp.ts';
import { type ClientManagerEnv, clientManagerMachine } from './client-manager-machine.ts';
import type { Load, Reception } from './feedback-analysis.ts';
import { CENSUS, FIRST_STREAM, STREAM_CHOICE, type StreamChoice } from './messages.ts';
import type { SimulcastParams } from './params.ts';
import { memberTimeout, nextReportIn } from './report-timing.ts';
import { StreamManager } from './stream-manager.ts';

type ClientManager = RunningMachine<typeof clientManagerMachine>;

interface Stream {
  readonly manager: StreamManager;
  readonly source: PacedStream;
  /** Of its rates, over the epochs after the warm-up. */
  rateSum: number;
}

/** A report without a block is from a client that got nothing. */
function receptionOf(block: ReportBlock | undefined): Reception {
  if (block === undefined) return { loss: 1, jitter: 0 };
  return { loss: block.fractionLost / 256, jitter: toSeconds(fromRtpTicks(block.jitter)) };
}

function loadOf({ snapshot: { value } }: ClientManager): Load {
  return value === 'unloaded' || value === 'congested' ? value : 'loaded';
}

/** Section 2's server: a manager for each stream and for each client, kept in step by the epochs. */
export class SimulcastServer implements Endpoint {
  private readonly streams: readonly Stream[];
  /** By address. */
  private readonly clients = new Map<number, ClientManager>();
  private epochs = 0;
  private changes = 0;
  private failedChanges = 0;

  constructor(
    private readonly host: SenderHost,
    private readonly params: SimulcastParams,
  ) {
    this.streams = params.streams.map((limits, index) => ({
      manager: new StreamManager(limits, params.decrease),
      source: new PacedStream(host, FIRST_STREAM + index, params.packetSize),
      rateSum: 0,
    }));
    this.applyRates();

    const epochTimer = host.timer(() => {
      this.endEpoch();
      epochTimer.start(params.epoch);
    });
    epochTimer.start(params.epoch);

    const reportTimer = host.timer(() => {
      this.report(false);
      reportTimer.start(nextReportIn(params, this.clients.size, { isSender: true, isFirst: false }, host.random));
    });
    reportTimer.start(nextReportIn(params, 0, { isSender: true, isFirst: true }, host.random));
  }

  onControl(packet: Packet): void {
    const report = readRtcp(packet);
    const choice = readApp<StreamChoice>(report, STREAM_CHOICE);
    if (report === undefined || choice === undefined) return;
    if (report.bye) {
      this.clients.get(packet.source)?.send({ type: 'BYE' });
      this.clients.delete(packet.source);
      return;
    }
    const client = this.clients.get(packet.source) ?? this.admit(packet.source, choice.stream);
    client.send({ type: 'REPORT', stream: choice.stream, ...receptionOf(report.blocks?.[0]) });
  }

  onStop(): void {
    this.report(true);
  }

  figures(): Figures {
    return {
      streamRates: this.epochs === 0 ? null : this.streams.map(({ rateSum }) => rateSum / this.epochs),
      streamChanges: this.changes,
      failedChanges: this.failedChanges,
    };
  }

  private admit(address: number, stream: number): ClientManager {
    const { host, params } = this;
    const env: ClientManagerEnv = {
      params,
      now: () => host.now,
      timeout: () => memberTimeout(params, this.clients.size),
      order: (next) => {
        const app = { name: STREAM_CHOICE, fields: { stream: next } };
        const [size, header] = rtcpPacket({ ssrc: ssrcOf(host.address), app });
        host.sendToReceiver(size, header, address);
      },
      noteChange: () => {
        if (host.measuring) this.changes++;
      },
      noteFailure: () => {
        if (host.measuring) this.failedChanges++;
      },
    };
    const client = host.startMachine(clientManagerMachine, { env, stream }, `client ${address}`);
    this.clients.set(address, client);
    return client;
  }

  private endEpoch(): void {
    // Every stream's clients are listed first, so that one that moves up is not polled twice.
    const members = this.streams.map((): ClientManager[] => []);
    for (const client of this.clients.values()) members[client.snapshot.context.stream - FIRST_STREAM].push(client);
    if (this.host.measuring) this.epochs++;
    this.streams.forEach((stream, index) => {
      if (this.host.measuring) stream.rateSum += stream.manager.rate;
      this.host.plot('clients', members[index].length, `stream ${stream.source.group}`);
      const outcome = stream.manager.endEpoch(members[index].map(loadOf));
      for (const client of members[index]) client.send({ type: 'EPOCH', ...outcome });
    });
    for (const [address, client] of this.clients) if (client.snapshot.status === 'done') this.clients.delete(address);
    this.applyRates();
  }

  private applyRates(): void {
    for (const { manager, source } of this.streams) {
      source.setRate(manager.rate);
      this.host.plot('streamRate', manager.rate, `stream ${source.group}`);
    }
  }

  private report(bye: boolean): void {
    const app = { name: CENSUS, fields: { clients: this.clients.size } };
    for (const { source } of this.streams) {
      this.host.sendToGroup(source.group, ...rtcpPacket({ ...source.senderReport(), app, bye }));
    }
  }
}
