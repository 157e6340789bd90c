export interface HeapItem {
  /** The smaller comes first. */
  key: number;
  /** Settles equal keys. */
  order: number;
  /** Kept by the heap; -1 while outside it. */
  position: number;
}

/** A binary min-heap whose items can be moved or removed. */
export class Heap<Item extends HeapItem> {
  private readonly items: Item[] = [];

  get first(): Item | undefined {
    return this.items.length > 0 ? this.items[0] : undefined;
  }

  /** Adds an item, or moves it after its key changed. */
  place(item: Item): void {
    if (item.position < 0) item.position = this.items.push(item) - 1;
    this.settle(item, item.position);
  }

  remove(item: Item): void {
    const { position } = item;
    if (position < 0) return;
    item.position = -1;
    const last = this.items.pop();
    if (last !== undefined && last !== item) this.settle(last, position);
  }

  private settle(item: Item, start: number): void {
    const { items } = this;
    let position = start;
    while (position > 0 && precedes(item, items[(position - 1) >> 1])) {
      const parent = (position - 1) >> 1;
      this.put(items[parent], position);
      position = parent;
    }
    for (let child = 2 * position + 1; child < items.length; child = 2 * position + 1) {
      if (child + 1 < items.length && precedes(items[child + 1], items[child])) child++;
      if (!precedes(items[child], item)) break;
      this.put(items[child], position);
      position = child;
    }
    this.put(item, position);
  }

  private put(item: Item, position: number): void {
    this.items[position] = item;
    item.position = position;
  }
}

function precedes(a: HeapItem, b: HeapItem): boolean {
  return a.key < b.key || (a.key === b.key && a.order < b.order);
}
