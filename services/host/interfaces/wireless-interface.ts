import type { NodeContext } from '../../../core/actor.ts';
import { meanUnicastTime } from '../../../core/airtime.ts';
import { type LinkSpec, phaseAt } from '../../../core/network.ts';
import { PacketKind, WirePacket } from '../../../core/packet.ts';
import type { Time } from '../../../core/time.ts';
import { Interface, type Waiter } from './interface.ts';

/**
 * When a frame goes depends on the other stations, so the host has to ask the cell. It sends a batch, asks to be told
 * when no more than a batch is left, and then sends the next.
 */
export class WirelessInterface extends Interface {
  private sent = 0;
  private hasAsked = false;
  private flow = 0;

  constructor(
    private readonly link: LinkSpec,
    private readonly context: Pick<NodeContext, 'clock' | 'outlet'>,
  ) {
    super();
  }

  note(_now: Time, { flow }: WirePacket, wasAdmitted: boolean): void {
    if (!wasAdmitted) return;
    this.flow = flow;
    this.sent++;
  }

  /** The cell's answer. */
  hearOfRoom(): void {
    this.sent = 0;
    this.hasAsked = false;
    this.resume();
  }

  protected hasRoom({ size }: Waiter): boolean {
    return !this.hasAsked && this.sent < this.batch(size);
  }

  protected awaitRoom({ size }: Waiter): void {
    if (this.hasAsked) return;
    this.hasAsked = true;
    const { id, from } = this.link;
    const { clock, outlet } = this.context;
    const question = new WirePacket(PacketKind.room, this.flow, from, from, 0, 0, clock.now);
    question.tag = this.keptWaiting(size);
    outlet.offer(clock.now, id, question);
  }

  /** Enough to keep the radio busy while the answer is on its way, if two of them fit in the queue. */
  private batch(size: number): number {
    const { delay, bandwidth } = phaseAt(this.link, this.context.clock.now);
    const enough = Math.ceil(delay / meanUnicastTime(size, bandwidth, 0, 0)) + 1;
    return Math.max(1, Math.min(enough, this.places(size) >> 1));
  }

  private keptWaiting(size: number): number {
    return Math.max(0, Math.min(this.batch(size), this.places(size) - 1));
  }

  private places(size: number): number {
    const { queue } = phaseAt(this.link, this.context.clock.now);
    const places = Math.min(queue.limit, Math.floor(queue.limitBytes / size));
    return queue.type === 'red' ? Math.min(places, Math.floor(queue.minThreshold)) : places;
  }
}
