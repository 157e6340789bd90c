import type { ReceiverHost, RunningMachine } from '../../core/host.ts';
import type { Packet } from '../../core/packet.ts';
import type { Endpoint } from '../../core/protocol.ts';
import { LONG_AGO, type Time, toSeconds } from '../../core/time.ts';
import { ReceiverPath } from '../../transport/tcp/path.ts';
import type { ConnectionHandlers, TcpConnection } from '../../transport/tcp/tcp-connection.ts';
import { TcpStack } from '../../transport/tcp/tcp-stack.ts';
import { type PlayerParams, transportOf } from './params.ts';
import { PathEstimate } from './path-estimate.ts';
import { type PlayerEnv, playerMachine } from './player-machine.ts';
import type { Showing } from './playout-figures.ts';
import { type Request, REQUEST_BYTES } from './request.ts';
import type { DashRule } from './rules.ts';

/** When a response's first bytes could be read, and how many were then still to come. */
interface FirstRead {
  readonly at: Time;
  readonly left: number;
}

/** Fetches segments one at a time, and keeps the buffer's account. */
export class DashPlayer implements Endpoint, ConnectionHandlers, PlayerEnv {
  private readonly tcp: TcpStack;
  // Of the segment that it has asked for.
  private bytesLeft = 0;
  private firstRead: FirstRead | undefined = undefined;
  private rung = 0;
  private bytes = 0;
  private askedAt: Time = LONG_AGO;

  readonly highWater: number;
  private readonly connection: TcpConnection;
  private readonly path: PathEstimate;
  private readonly machine: RunningMachine<typeof playerMachine>;
  private readonly showings: Showing[] = [];
  private emptyAt: Time = LONG_AGO;

  constructor(
    private readonly host: ReceiverHost,
    private readonly params: PlayerParams,
    private readonly rule: DashRule,
  ) {
    this.highWater = toSeconds(params.buffer - params.segment);
    this.tcp = new TcpStack(new ReceiverPath(host), transportOf(params).player);
    this.connection = this.tcp.connect(this);
    this.path = new PathEstimate(toSeconds(params.segment));
    this.machine = host.startMachine(playerMachine, this);
  }

  onControl(packet: Packet): void {
    this.tcp.onControl(packet);
  }

  onData(packet: Packet): void {
    this.tcp.onData(packet);
  }

  /** The handshake is no part of a download's time. */
  onOpen(): void {
    this.askedAt = this.host.now;
  }

  onBytes(bytes: number): void {
    this.bytesLeft -= bytes;
    this.firstRead ??= { at: this.host.now, left: this.bytesLeft };
    if (this.bytesLeft === 0) this.finish(this.firstRead);
  }

  notes(): readonly Showing[] {
    return this.showings;
  }

  request(): void {
    const { host, params } = this;
    const rung = this.showings.length === 0 ? 0 : this.chooseRung();
    const bytes = Math.max(1, Math.round((params.ladder[rung] * toSeconds(params.segment)) / 8));
    this.rung = rung;
    this.bytes = this.bytesLeft = bytes;
    this.askedAt = host.now;
    host.setLevel(rung + 1);
    host.plot('bitrate', params.ladder[rung]);
    this.connection.write(REQUEST_BYTES, { bytes } satisfies Request);
  }

  noteStall(): void {
    this.host.plot('buffer', 0);
  }

  private get buffered(): number {
    return toSeconds(Math.max(0, this.emptyAt - this.host.now));
  }

  private chooseRung(): number {
    const { ladder, segment, buffer } = this.params;
    const { downloads, throughput, latency } = this.path;
    const times = { segment: toSeconds(segment), buffer: toSeconds(buffer), buffered: this.buffered };
    const rung = this.rule({ ladder, ...times, fetched: this.showings.length, downloads, throughput, latency });
    if (Number.isInteger(rung) && rung >= 0 && rung < ladder.length) return rung;
    throw new RangeError(
      `a rule gives a place in the ladder, a whole number from 0 to ${ladder.length - 1}, not ${rung}`,
    );
  }

  private finish(first: FirstRead): void {
    const { host, params, path, rung, bytes, askedAt } = this;
    // A segment that could be read all at once has only the time since its request.
    const [timedBytes, since] = first.at < host.now ? [first.left, first.at] : [bytes, askedAt];
    const seconds = toSeconds(host.now - since);
    path.add({ rung, throughput: (8 * timedBytes) / seconds, latency: toSeconds(first.at - askedAt) }, seconds);
    this.firstRead = undefined;
    // Without the low point, a stall would be drawn as a buffer that fills.
    host.plot('buffer', this.buffered);
    const shownAt = Math.max(host.now, this.emptyAt);
    this.showings.push([shownAt, rung]);
    this.emptyAt = shownAt + params.segment;
    const { buffered } = this;
    host.plot('buffer', buffered);
    host.plot('bitrate', path.throughput, 'estimate');
    this.machine.send({ type: 'SEGMENT', buffered, bitrate: params.ladder[rung], throughput: path.throughput });
  }
}
