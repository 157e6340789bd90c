/** Labels items by name, and adds a note in brackets only where items of one name differ in it. */
export function toldApart<Item>(
  items: readonly Item[],
  nameOf: (item: Item) => string,
  noteOf: (item: Item) => string,
): (item: Item) => string {
  const notes = new Map(items.map((item) => [nameOf(item), noteOf(item)]));
  const ambiguous = new Set(items.filter((item) => notes.get(nameOf(item)) !== noteOf(item)).map(nameOf));
  return (item) => (ambiguous.has(nameOf(item)) ? `${nameOf(item)} (${noteOf(item)})` : nameOf(item));
}
