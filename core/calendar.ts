import { Heap, type HeapItem } from './heap.ts';
import type { WirePacket } from './packet.ts';
import type { Time } from './time.ts';

export const enum Slot {
  /** Ends a list of slots. */
  none = -1,
}

/** A page takes its slots a block at a time, so that a window's events lie side by side in memory. */
const BLOCK_BITS = 4;
const BLOCK = 1 << BLOCK_BITS;
const INITIAL_BLOCKS = 64;
const RECENT_PAGES = 1024;
const LONGEST_INSERTION_SORT = 16;
/** With this many at one node, a window's packets have left the processor's cache since their last hop. */
const MANY_PACKETS = 64;

/** Events of one window, in the order in which they were added. A window may have several pages. */
class Page implements HeapItem {
  /** The window's number. */
  key: number = Slot.none;
  order = 0;
  position = -1;
  head: number = Slot.none;
  tail: number = Slot.none;
}

/**
 * Pending events, filed by window of time and unsorted within one, so that adding an event costs
 * the same however many are pending. An event is a slot in parallel arrays; `next` links slots into lists.
 */
export class Calendar {
  time = new Float64Array(0);
  node = new Int32Array(0);
  link = new Int32Array(0);
  next = new Int32Array(0);
  readonly packet: (WirePacket | undefined)[] = [];

  /** By block: the next of its page, or the next that is free. */
  private nextBlock = new Int32Array(0);
  private freeBlock: number = Slot.none;
  /** The blocks of the window that was taken last. */
  private firstTaken: number = Slot.none;
  private lastTaken: number = Slot.none;
  private pagesOpened = 0;
  private readonly pagesInOrder = new Heap<Page>();
  /** The pages that still take events, by the low bits of their windows. */
  private readonly recent: Page[] = Array.from({ length: RECENT_PAGES }, () => new Page());
  /** For sorting. */
  private unsorted = new Int32Array(0);
  private sorted = new Int32Array(0);
  private bucketEnds = new Int32Array(0);

  private readonly width: Time = Infinity;
  fetched = 0;

  constructor(width: Time) {
    this.width = width;
  }

  /** The start of the earliest window that holds an event. */
  get nextWindowStart(): Time {
    const page = this.pagesInOrder.first;
    return page === undefined ? Infinity : page.key * this.width;
  }

  add(time: Time, node: number, link: number, packet: WirePacket | undefined): void {
    const window = Math.floor(time / this.width);
    let page = this.recent[window & (RECENT_PAGES - 1)];
    if (page.key !== window) page = this.openPage(window);
    const { tail } = page;
    const slot = ((tail + 1) & (BLOCK - 1)) === 0 ? this.addBlock(page) : tail + 1;
    page.tail = slot;
    this.time[slot] = time;
    this.node[slot] = node;
    this.link[slot] = link;
    this.packet[slot] = packet;
    this.next[slot] = slot + 1;
  }

  /** Removes the earliest window, and returns the head of its list. The slots of the one before are free again. */
  takeWindow(): number {
    const { pagesInOrder, next, nextBlock } = this;
    if (this.firstTaken !== Slot.none) {
      nextBlock[this.lastTaken] = this.freeBlock;
      this.freeBlock = this.firstTaken;
    }
    let page = pagesInOrder.first as Page;
    const { key, head } = page;
    let tail: number = Slot.none;
    do {
      if (tail !== Slot.none) this.join(tail, page.head);
      tail = page.tail;
      pagesInOrder.remove(page);
      page.key = page.tail = Slot.none;
      page = pagesInOrder.first as Page;
    } while (page?.key === key);
    next[tail] = Slot.none;
    this.firstTaken = head >> BLOCK_BITS;
    this.lastTaken = tail >> BLOCK_BITS;
    return head;
  }

  /** The order of a node's arrivals: by time, then by link. */
  precedes(a: number, b: number): boolean {
    const { time } = this;
    return time[a] < time[b] || (time[a] === time[b] && this.link[a] < this.link[b]);
  }

  /** Sorts a list of the window that begins at `start`, keeping one link's packets in their order, and returns its new head. */
  sort(head: number, start: Time): number {
    const { next, time, link, unsorted } = this;
    let count = 0;
    for (let slot = head; slot !== Slot.none; slot = next[slot]) unsorted[count++] = slot;
    if (count > MANY_PACKETS) this.fetchPackets(count);
    let slots = count > LONGEST_INSERTION_SORT ? this.spread(count, start) : unsorted;
    if (slots === undefined) {
      slots = unsorted;
      slots.set(Array.from(slots.subarray(0, count)).sort((a, b) => time[a] - time[b] || link[a] - link[b]));
    }
    for (let sorted = 1; sorted < count; sorted++) {
      const slot = slots[sorted];
      let place = sorted;
      for (; place > 0 && this.precedes(slot, slots[place - 1]); place--) slots[place] = slots[place - 1];
      slots[place] = slot;
    }
    for (let index = 1; index < count; index++) next[slots[index - 1]] = slots[index];
    next[slots[count - 1]] = Slot.none;
    return slots[0];
  }

  /** A short loop waits for many of them at once, and the node would wait for each in turn. The sum keeps the loop alive. */
  private fetchPackets(count: number): void {
    const { packet, unsorted } = this;
    let sum = 0;
    for (let index = 0; index < count; index++) sum ^= (packet[unsorted[index]] as WirePacket).identity;
    this.fetched = sum;
  }

  /** Deals events into as many equal spans of the window, which nearly sorts them. It gives up if many share a span. */
  private spread(count: number, start: Time): Int32Array<ArrayBuffer> | undefined {
    const { time, unsorted, sorted, bucketEnds } = this;
    const scale = (count - 1) / this.width;
    for (let bucket = 0; bucket < count; bucket++) bucketEnds[bucket] = 0;
    let pairs = 0;
    for (let index = 0; index < count; index++) pairs += bucketEnds[((time[unsorted[index]] - start) * scale) | 0]++;
    if (pairs > 2 * LONGEST_INSERTION_SORT * count) return undefined;
    for (let bucket = 1; bucket < count; bucket++) bucketEnds[bucket] += bucketEnds[bucket - 1];
    for (let index = count - 1; index >= 0; index--) {
      sorted[--bucketEnds[((time[unsorted[index]] - start) * scale) | 0]] = unsorted[index];
    }
    return sorted;
  }

  /** Gives its first slot. */
  private addBlock(page: Page): number {
    if (this.freeBlock === Slot.none) this.grow();
    const slot = this.freeBlock << BLOCK_BITS;
    this.freeBlock = this.nextBlock[this.freeBlock];
    if (page.tail === Slot.none) page.head = slot;
    else this.join(page.tail, slot);
    return slot;
  }

  private join(tail: number, head: number): void {
    this.next[tail] = head;
    this.nextBlock[tail >> BLOCK_BITS] = head >> BLOCK_BITS;
  }

  private openPage(window: number): Page {
    const place = window & (RECENT_PAGES - 1);
    if (this.recent[place].key !== Slot.none) this.recent[place] = new Page();
    const page = this.recent[place];
    page.key = window;
    page.order = this.pagesOpened++;
    this.pagesInOrder.place(page);
    return page;
  }

  private grow(): void {
    const used = this.nextBlock.length;
    const blocks = Math.max(INITIAL_BLOCKS, 2 * used);
    const size = blocks * BLOCK;
    this.time = filledFrom(this.time, new Float64Array(size));
    this.node = filledFrom(this.node, new Int32Array(size));
    this.link = filledFrom(this.link, new Int32Array(size));
    this.next = filledFrom(this.next, new Int32Array(size));
    this.nextBlock = filledFrom(this.nextBlock, new Int32Array(blocks));
    [this.unsorted, this.sorted, this.bucketEnds] = [new Int32Array(size), new Int32Array(size), new Int32Array(size)];
    while (this.packet.length < size) this.packet.push(undefined);
    for (let block = used; block < blocks; block++) this.nextBlock[block] = block + 1 < blocks ? block + 1 : Slot.none;
    this.freeBlock = used;
  }
}

function filledFrom<Column extends Float64Array | Int32Array>(old: Column, larger: Column): Column {
  larger.set(old);
  return larger;
}
