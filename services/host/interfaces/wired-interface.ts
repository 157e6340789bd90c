import type { Clock, Timer } from '../../../core/clock.ts';
import type { LinkPhase, LinkSpec, Network } from '../../../core/network.ts';
import type { WirePacket } from '../../../core/packet.ts';
import { RandomStream } from '../../../core/random.ts';
import { LONG_AGO, MILLISECOND, SECOND, type Time } from '../../../core/time.ts';
import { Channel } from '../../linkshaper/channel.ts';
import { BIT_NANOSECONDS_PER_BYTE } from '../../linkshaper/express-lanes.ts';
import { TracePlayer } from '../../linkshaper/trace-player.ts';
import { Interface, type Waiter } from './interface.ts';

/** Linux's `sk_pacing_shift` comes to this. */
const LONGEST_BACKLOG: Time = MILLISECOND;
/**
 * Other traffic that has this many packets waiting keeps a queue by itself, and yielding to it would starve a connection.
 * A fair queue owes a connection its share at once.
 */
const CROWD = { packets: 16, inFairQueue: 2, lasts: SECOND };

/**
 * The link's shaper may run elsewhere, and can tell the host nothing in time. But the host alone feeds it, and so can
 * work out when each packet will have gone.
 */
export class WiredInterface extends Interface {
  /** When all that was offered will have been sent. */
  private freeAt: Time = LONG_AGO;
  /** Of the last packet that was admitted: when its first bit goes, and how long it takes. */
  private lastStart: Time = LONG_AGO;
  private lastFinish: Time = LONG_AGO;
  private packetTime: Time = Infinity;
  /** The same first bits, of all the admitted packets that wait for a trace's grants. */
  private readonly grantedStarts: Time[] = [];
  /** Admitted since none was waiting. */
  private packets = 0;
  private bytes = 0;
  private crowdedUntil: Time = LONG_AGO;
  /** In which `freeAt` lies, or an earlier one. */
  private phaseIndex = 0;
  private phase: LinkPhase;
  private tracePlayer: TracePlayer | undefined = undefined;
  private channel: Channel | undefined = undefined;
  private readonly timer: Timer;

  constructor(
    private readonly network: Network,
    private readonly link: LinkSpec,
    private readonly clock: Clock,
  ) {
    super();
    this.phase = link.phases[0];
    this.timer = clock.timer(() => this.resume());
  }

  note(now: Time, { size }: WirePacket, wasAdmitted: boolean): void {
    if (!wasAdmitted && this.isCrowded(now)) return;
    const start = Math.max(now, this.freeAt);
    this.freeAt = this.finishOf(start, size);
    if (!wasAdmitted) return;
    if (this.lastStart <= now) this.packets = this.bytes = 0;
    this.packets++;
    this.bytes += size;
    this.lastStart = start;
    this.lastFinish = this.freeAt;
    this.packetTime = Math.max((size * BIT_NANOSECONDS_PER_BYTE) / this.phase.bandwidth, this.freeAt - start);
    if (!(this.phase.trace instanceof Float64Array)) return;
    while (this.grantedStarts[0] <= now) this.grantedStarts.shift();
    this.grantedStarts.push(start);
  }

  /** Half of a drop-tail queue stays free for other traffic. Any other would take a backlog for congestion. */
  protected hasRoom(waiter: Waiter): boolean {
    const { now } = this.clock;
    if (now >= this.roomAt(waiter)) return true;
    const { size } = waiter;
    const { type, limit, limitBytes } = this.phase.queue;
    return (
      type === 'droptail' &&
      2 * (this.packets + 1) <= limit &&
      2 * (this.bytes + size) <= limitBytes &&
      this.freeAt - now < Math.min(LONGEST_BACKLOG, (limit / 2) * this.packetTime)
    );
  }

  protected awaitRoom(waiter: Waiter): void {
    this.timer.start(Math.ceil(Math.max(0, this.roomAt(waiter) - this.clock.now)));
  }

  /**
   * From when no admitted packet stands in the way. Grants come in bursts, and one that finds no packet is lost. So a paced
   * connection may fill half of the queue beforehand.
   */
  private roomAt({ size, isPaced }: Waiter): Time {
    const { queue, trace } = this.phase;
    if (queue.limit === 0 || queue.limitBytes < size) return this.lastFinish;
    if (!isPaced || !(trace instanceof Float64Array)) return this.lastStart;
    const places = Math.max(1, Math.floor(Math.min(queue.limit, queue.limitBytes / size) / 2));
    return this.grantedStarts.at(-places) ?? LONG_AGO;
  }

  private isCrowded(now: Time): boolean {
    if (now < this.crowdedUntil) return true;
    const { type, limit } = this.phase.queue;
    const packets = type === 'fq-codel' ? CROWD.inFairQueue : Math.min(CROWD.packets, limit / 2);
    if (!(this.freeAt - Math.max(now, this.lastFinish) > packets * this.packetTime)) return false;
    this.crowdedUntil = now + CROWD.lasts;
    return true;
  }

  /** As `Wire.transmit` has it. */
  private finishOf(start: Time, size: number): Time {
    for (let retries = 0, ready = start; ; retries++) {
      while (ready >= this.phase.end) this.nextPhase();
      if (!this.phase.up) return ready;
      ready = this.serialise(ready, size);
      while (ready >= this.phase.end) if (!this.nextPhase().up) return this.phase.start;
      const { loss } = this.phase;
      if (loss === undefined || !(this.channel ??= this.copyChannel()).loses(loss) || retries >= loss.retries) {
        return ready;
      }
    }
  }

  private nextPhase(): LinkPhase {
    return (this.phase = this.link.phases[++this.phaseIndex]);
  }

  private serialise(start: Time, size: number): Time {
    const { bandwidth, trace } = this.phase;
    if (trace === undefined) return start + (size * BIT_NANOSECONDS_PER_BYTE) / bandwidth;
    if (this.tracePlayer?.trace !== trace) this.tracePlayer = new TracePlayer(trace);
    return this.tracePlayer.send(start, size);
  }

  /** With the shaper's own stream, it takes as many tries over each packet. */
  private copyChannel(): Channel {
    const { seed, nodes } = this.network;
    return new Channel(new RandomStream(seed, 'link', nodes[this.link.from].name, nodes[this.link.to].name, 'loss'));
  }
}
