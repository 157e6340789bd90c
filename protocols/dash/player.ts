import type { Timer } from '../../core/clock.ts';
import type { ReceiverHost, RunningMachine } from '../../core/host.ts';
import type { Packet } from '../../core/packet.ts';
import type { Endpoint } from '../../core/protocol.ts';
import { fromSeconds, LONG_AGO, MILLISECOND, SECOND, type Time, toSeconds } from '../../core/time.ts';
import { TcpReceiver } from '../../transport/tcp/tcp-receiver.ts';
import { type PlayerParams, transportOf } from './params.ts';
import { PathEstimate } from './path-estimate.ts';
import { type PlayerEnv, playerMachine } from './player-machine.ts';
import type { Showing } from './playout-figures.ts';
import { REQUEST_BYTES } from './request.ts';
import type { DashRule } from './rules.ts';

/** A request is repeated as TCP would repeat it (RFC 6298). */
const Patience = { first: SECOND, margin: 200 * MILLISECOND, most: 60 * SECOND };

interface Fetch {
  readonly rung: number;
  readonly bytes: number;
  readonly askedAt: Time;
  /** Where in the stream it ends. */
  readonly end: number;
  patience: Time;
  /** When its first bytes could be read, and how many were then still to come. */
  firstRead?: { readonly at: Time; readonly left: number };
}

/** Fetches segments one at a time, and keeps the buffer's account. */
export class DashPlayer implements Endpoint, PlayerEnv {
  readonly highWater: number;
  private readonly connection: TcpReceiver;
  private readonly path: PathEstimate;
  private readonly repeat: Timer;
  private readonly machine: RunningMachine<typeof playerMachine>;
  private readonly showings: Showing[] = [];
  private fetch: Fetch | undefined = undefined;
  private emptyAt: Time = LONG_AGO;

  constructor(
    private readonly host: ReceiverHost,
    private readonly params: PlayerParams,
    private readonly rule: DashRule,
  ) {
    this.highWater = toSeconds(params.buffer - params.segment);
    this.connection = new TcpReceiver(host, transportOf(params));
    this.path = new PathEstimate(toSeconds(params.segment));
    this.repeat = host.timer(() => this.ask());
    this.machine = host.startMachine(playerMachine, this);
  }

  onControl(packet: Packet): void {
    this.connection.onControl(packet);
  }

  onData(packet: Packet): void {
    const { connection, fetch } = this;
    connection.onData(packet);
    if (fetch === undefined) return;
    const left = fetch.end - connection.bytesInOrder;
    if (left === fetch.bytes) return;
    if (fetch.firstRead === undefined) {
      fetch.firstRead = { at: this.host.now, left };
      this.repeat.stop();
    }
    if (left === 0) this.finish(fetch, fetch.firstRead);
  }

  notes(): readonly Showing[] {
    return this.showings;
  }

  request(): void {
    const { host, params, path } = this;
    const isFirst = this.showings.length === 0;
    const rung = isFirst ? 0 : this.chooseRung();
    const bytes = Math.max(1, Math.round((params.ladder[rung] * toSeconds(params.segment)) / 8));
    const patience = isFirst ? Patience.first : fromSeconds(2 * path.latency) + Patience.margin;
    this.fetch = { rung, bytes, askedAt: host.now, end: this.connection.bytesInOrder + bytes, patience };
    host.setLevel(rung + 1);
    host.plot('bitrate', params.ladder[rung]);
    this.ask();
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

  private ask(): void {
    const fetch = this.fetch as Fetch;
    this.host.sendToSender(REQUEST_BYTES, { tag: this.showings.length, stamp: fetch.bytes });
    this.repeat.start(Math.min(fetch.patience, Patience.most));
    fetch.patience *= 2;
  }

  private finish({ rung, bytes, askedAt }: Fetch, first: NonNullable<Fetch['firstRead']>): void {
    const { host, params, path } = this;
    // A segment that could be read all at once has only the time since its request.
    const [timedBytes, since] = first.at < host.now ? [first.left, first.at] : [bytes, askedAt];
    const seconds = toSeconds(host.now - since);
    path.add({ rung, throughput: (8 * timedBytes) / seconds, latency: toSeconds(first.at - askedAt) }, seconds);
    this.fetch = undefined;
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
