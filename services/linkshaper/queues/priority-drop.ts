// Priority drop, as in section 2 of the RLM paper. Packets leave in the order in which they came. A full queue drops
// the newest packet of the highest layer that it holds, which may be the one that has just come.
import type { PrioritySpec } from '../../../core/queue-spec.ts';
import type { Time } from '../../../core/time.ts';
import { Line, type Waiting } from './line.ts';
import { Queue } from './queue.ts';

export class PriorityDrop<Item extends Waiting> extends Queue<Item, PrioritySpec> {
  /** By group. */
  private readonly layers: Line<Item>[] = [];

  override enqueue(item: Item, now: Time): void {
    const { layers } = this;
    this.add(item);
    for (let layer = layers.length - 1; !this.canHold(this.length, this.bytes, now);) {
      const { last } = layers[layer];
      if (last === undefined) layer--;
      else this.owner.drop(layers[layer].remove(last), now);
    }
  }

  add(item: Item): void {
    const { layers } = this;
    while (layers.length <= item.packet.group) layers.push(new Line(this));
    layers[item.packet.group].push(item);
  }

  dequeue(): Item | undefined {
    let oldest: Item | undefined;
    for (const { first } of this.layers) {
      if (first !== undefined && (oldest === undefined || first.turn < oldest.turn)) oldest = first;
    }
    return oldest && this.layers[oldest.packet.group].remove(oldest);
  }

  protected lines(): Line<Item>[] {
    return this.layers;
  }
}
