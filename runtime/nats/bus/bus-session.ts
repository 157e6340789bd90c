import type { Subscription } from '@nats-io/transport-node';
import type { Subjects } from './addresses.ts';
import type { Frame } from './frame.ts';
import { ChunkedMessages, type Publisher } from './chunked-messages.ts';

/** What a session needs of its bus. */
interface SessionBus {
  readonly address: number;
  readonly chunkBytes: number;
  readonly subjects: Subjects;
  publish(subject: string, frame: Omit<Frame, 'from' | 'session'>, session: number): void;
  subscribe(subject: string): Subscription;
}

/**
 * One process's traffic in one attempt. Every frame bears its id, and once it has ended it sends nothing, so whatever
 * an old attempt's actors still do cannot reach the next.
 */
export class BusSession implements Publisher {
  readonly messages = new ChunkedMessages(this);
  readonly address: number;
  readonly chunkBytes: number;
  /** By group. */
  private readonly subscriptions = new Map<number, Subscription>();
  private ended = false;

  constructor(
    private readonly bus: SessionBus,
    readonly id: number,
  ) {
    this.address = bus.address;
    this.chunkBytes = bus.chunkBytes;
  }

  subjectOf(address: number): string {
    return this.bus.subjects.of(address);
  }

  subjectOfGroup(group: number): string {
    return this.bus.subjects.group(group);
  }

  publish(subject: string, frame: Omit<Frame, 'from' | 'session'>): void {
    if (!this.ended) this.bus.publish(subject, frame, this.id);
  }

  subscribe(group: number): void {
    if (!this.ended) this.subscriptions.set(group, this.bus.subscribe(this.subjectOfGroup(group)));
  }

  unsubscribe(group: number): void {
    this.subscriptions.get(group)?.unsubscribe();
    this.subscriptions.delete(group);
  }

  end(): void {
    this.ended = true;
    for (const group of this.subscriptions.keys()) this.unsubscribe(group);
  }
}
