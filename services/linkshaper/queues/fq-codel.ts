// Flow Queue CoDel (RFC 8290, section 4). In place of the 5-tuple, a flow is told by its sender and receivers, the
// host that the packet comes from and the packet's `flowKey`. A session's layers are one flow unless `splitLayers`.
import { mix } from '../../../core/hash.ts';
import type { WirePacket } from '../../../core/packet.ts';
import type { FqCoDelSpec } from '../../../core/queue-spec.ts';
import type { Time } from '../../../core/time.ts';
import { CoDelLine } from './codel.ts';
import type { Waiting } from './line.ts';
import { Queue } from './queue.ts';

/** At one overflow (section 4.1). */
const MOST_DROPS = 64;

class FlowLine<Item extends Waiting> extends CoDelLine<Item> {
  /** Bytes. */
  credit = 0;
  isListed = false;
  nextInList: FlowLine<Item> | undefined = undefined;
}

/** Lines that wait for their turn. */
class Rota<Item extends Waiting> {
  first: FlowLine<Item> | undefined = undefined;
  private last: FlowLine<Item> | undefined = undefined;

  push(line: FlowLine<Item>): void {
    line.isListed = true;
    if (this.last === undefined) this.first = line;
    else this.last.nextInList = line;
    this.last = line;
  }

  dropFirst(): void {
    const line = this.first as FlowLine<Item>;
    this.first = line.nextInList;
    if (this.first === undefined) this.last = undefined;
    line.nextInList = undefined;
    line.isListed = false;
  }
}

export class FqCoDel<Item extends Waiting> extends Queue<Item, FqCoDelSpec> {
  largestPacket = 0;
  private readonly buckets = new Map<number, FlowLine<Item>>();
  private readonly newLines = new Rota<Item>();
  private readonly oldLines = new Rota<Item>();
  private salt: number | undefined = undefined;

  override enqueue(item: Item, now: Time): void {
    this.add(item);
    while (!this.canHold(this.length, this.bytes, now)) {
      const line = this.longestLine();
      for (let drops = Math.min(MOST_DROPS, Math.ceil(line.length / 2)); drops > 0; drops--) {
        this.owner.drop(line.shift() as Item, now);
      }
    }
  }

  add(item: Item): void {
    const bucket = this.bucketOf(item.packet);
    let line = this.buckets.get(bucket);
    if (line === undefined) this.buckets.set(bucket, (line = new FlowLine<Item>(this)));
    line.push(item);
    if (line.isListed) return;
    line.credit = this.spec.quantum;
    this.newLines.push(line);
  }

  dequeue(now: Time): Item | undefined {
    const { newLines, oldLines } = this;
    for (;;) {
      const rota = newLines.first === undefined ? oldLines : newLines;
      const line = rota.first;
      if (line === undefined) return undefined;
      const hasCredit = line.credit > 0;
      const item = hasCredit ? line.serve(now) : undefined;
      if (item !== undefined) {
        line.credit -= item.packet.size;
        return item;
      }
      rota.dropFirst();
      if (!hasCredit) line.credit += this.spec.quantum;
      // A new line that is empty goes through the old ones too, or it could come back first for ever.
      if (!hasCredit || rota === newLines) oldLines.push(line);
    }
  }

  /** Packets that another hash would part from their flow must be dealt out afresh. */
  override retune(spec: FqCoDelSpec, now: Time): boolean {
    return spec.flows === this.spec.flows && spec.splitLayers === this.spec.splitLayers && super.retune(spec, now);
  }

  protected lines(): Iterable<FlowLine<Item>> {
    return this.buckets.values();
  }

  private bucketOf({ flow, source, flowKey, group }: WirePacket): number {
    const { flows, splitLayers } = this.spec;
    this.salt ??= Math.floor(this.owner.random.between(0, 0x4000_0000));
    const hash = mix(mix(mix(mix(this.salt, flow), source), flowKey), splitLayers ? group : 0);
    return (hash >>> 1) % flows;
  }

  private longestLine(): FlowLine<Item> {
    let longest = (this.newLines.first ?? this.oldLines.first) as FlowLine<Item>;
    for (const { first } of [this.newLines, this.oldLines]) {
      for (let line = first; line !== undefined; line = line.nextInList) if (line.bytes > longest.bytes) longest = line;
    }
    return longest;
  }
}
