import { Heap, type HeapItem } from './heap.ts';
import type { WirePacket } from './packet.ts';
import type { Time } from './time.ts';

export const enum Slot {
  /** Ends a list of slots. */
  none = -1,
}

const INITIAL_SLOTS = 1024;
const RECENT_PAGES = 1024;
const LONGEST_INSERTION_SORT = 48;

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

  private free: number = Slot.none;
  private pagesOpened = 0;
  private readonly pagesInOrder = new Heap<Page>();
  /** The pages that still take events, by the low bits of their windows. */
  private readonly recent: Page[] = Array.from({ length: RECENT_PAGES }, () => new Page());
  private readonly sorting: number[] = [];

  constructor(private readonly width: Time) {}

  /** The start of the earliest window that holds an event. */
  get nextWindowStart(): Time {
    const page = this.pagesInOrder.first;
    return page === undefined ? Infinity : page.key * this.width;
  }

  add(time: Time, node: number, link: number, packet: WirePacket | undefined): void {
    if (this.free === Slot.none) this.grow();
    const slot = this.free;
    const { next } = this;
    this.free = next[slot];
    this.time[slot] = time;
    this.node[slot] = node;
    this.link[slot] = link;
    this.packet[slot] = packet;
    next[slot] = Slot.none;

    const window = Math.floor(time / this.width);
    let page = this.recent[window & (RECENT_PAGES - 1)];
    if (page.key !== window) page = this.openPage(window);
    if (page.tail === Slot.none) page.head = slot;
    else next[page.tail] = slot;
    page.tail = slot;
  }

  /** Removes the earliest window, and returns the head of its list. */
  takeWindow(): number {
    const { pagesInOrder } = this;
    let page = pagesInOrder.first;
    if (page === undefined) return Slot.none;
    const { key, head } = page;
    for (let tail: number = Slot.none; page !== undefined && page.key === key; page = pagesInOrder.first) {
      if (tail !== Slot.none) this.next[tail] = page.head;
      tail = page.tail;
      pagesInOrder.remove(page);
      page.key = page.tail = Slot.none;
    }
    return head;
  }

  release(slot: number): void {
    this.packet[slot] = undefined;
    this.next[slot] = this.free;
    this.free = slot;
  }

  /** The order of a node's arrivals: by time, then by link. */
  precedes(a: number, b: number): boolean {
    const { time } = this;
    return time[a] < time[b] || (time[a] === time[b] && this.link[a] < this.link[b]);
  }

  /** Sorts a list, keeping one link's packets in their order, and returns its new head. */
  sort(head: number): number {
    const { next, time, link } = this;
    let slots = this.sorting;
    let count = 0;
    for (let slot = head; slot !== Slot.none; slot = next[slot]) slots[count++] = slot;
    if (count > LONGEST_INSERTION_SORT) {
      slots = slots.slice(0, count).sort((a, b) => time[a] - time[b] || link[a] - link[b]);
    } else {
      for (let sorted = 1; sorted < count; sorted++) {
        const slot = slots[sorted];
        let place = sorted;
        for (; place > 0 && this.precedes(slot, slots[place - 1]); place--) slots[place] = slots[place - 1];
        slots[place] = slot;
      }
    }
    for (let index = 1; index < count; index++) next[slots[index - 1]] = slots[index];
    next[slots[count - 1]] = Slot.none;
    return slots[0];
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
    const used = this.next.length;
    const size = Math.max(INITIAL_SLOTS, 2 * used);
    this.time = filledFrom(this.time, new Float64Array(size));
    this.node = filledFrom(this.node, new Int32Array(size));
    this.link = filledFrom(this.link, new Int32Array(size));
    this.next = filledFrom(this.next, new Int32Array(size));
    for (let slot = used; slot < size; slot++) {
      this.packet.push(undefined);
      this.next[slot] = slot + 1 < size ? slot + 1 : Slot.none;
    }
    this.free = used;
  }
}

function filledFrom<Column extends Float64Array | Int32Array>(old: Column, larger: Column): Column {
  larger.set(old);
  return larger;
}
