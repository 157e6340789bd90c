import type { WirePacket } from '../../../core/packet.ts';
import type { Time } from '../../../core/time.ts';

/** A connection that has a packet for an interface without room. */
export interface Waiter {
  /** Of that packet. */
  readonly size: number;
  /** It spaces its packets, and so cannot send many at once when there is room for them. */
  readonly isPaced: boolean;
  resume(): void;
}

/** The packets that one connection may send while others wait: the least that Linux allows a socket. */
const TURN = 2;

/** A host's end of one link. Connections that hold their packets back take turns at the room in its queue. */
export abstract class Interface {
  private waiters: Waiter[] = [];
  private first = 0;
  private serving: Waiter | undefined = undefined;
  private turnLeft = 0;

  /** For every packet that the host offers the link. `wasAdmitted` is false for one that did not ask. */
  abstract note(now: Time, packet: WirePacket, wasAdmitted: boolean): void;
  protected abstract hasRoom(waiter: Waiter): boolean;
  /** Arranges a call of `resume` for when there is room again. */
  protected abstract awaitRoom(waiter: Waiter): void;

  admits(waiter: Waiter): boolean {
    const hasTurn = this.first === this.waiters.length || (waiter === this.serving && this.turnLeft-- > 0);
    return hasTurn && this.hasRoom(waiter);
  }

  enlist(waiter: Waiter): void {
    if (this.waiters.push(waiter) === this.first + 1 && this.serving === undefined) this.awaitRoom(waiter);
  }

  protected resume(): void {
    while (this.first < this.waiters.length && this.hasRoom(this.waiters[this.first])) {
      this.turnLeft = TURN;
      this.serving = this.waiters[this.first++];
      this.serving.resume();
    }
    this.serving = undefined;
    if (2 * this.first >= this.waiters.length) [this.waiters, this.first] = [this.waiters.slice(this.first), 0];
    if (this.waiters.length > 0) this.awaitRoom(this.waiters[this.first]);
  }
}
