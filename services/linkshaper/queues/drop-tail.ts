import type { DropTailSpec, QueueSpec } from '../../../core/queue-spec.ts';
import type { Time } from '../../../core/time.ts';
import { Line, type Waiting } from './line.ts';
import { Queue } from './queue.ts';

/** First in, first out. */
export class DropTail<Item extends Waiting, Spec extends QueueSpec = DropTailSpec> extends Queue<Item, Spec> {
  private readonly line = new Line<Item>(this);

  add(item: Item): void {
    this.line.push(item);
  }

  dequeue(_now: Time): Item | undefined {
    return this.line.shift();
  }

  protected lines(): Line<Item>[] {
    return [this.line];
  }
}
