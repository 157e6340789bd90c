export const toJson = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

const ITEMS_AT_ONCE = 1000;

/** The text of `toJson`, with each list in parts. A large run's summary would not fit in one string. */
export function* jsonPieces(object: object): Generator<string> {
  const entries = Object.entries(object).filter(([, value]) => value !== undefined);
  const inner = (key: string, value: unknown): string => JSON.stringify({ [key]: value }, null, 2).slice(1, -2);
  for (const [index, [key, value]] of entries.entries()) {
    yield index === 0 ? '{' : ',';
    if (!Array.isArray(value) || value.length === 0) {
      yield inner(key, value);
      continue;
    }
    for (let first = 0; first < value.length; first += ITEMS_AT_ONCE) {
      const part = inner('', value.slice(first, first + ITEMS_AT_ONCE));
      yield first === 0 ? `\n  ${JSON.stringify(key)}: [` : ',';
      yield part.slice('\n  "": ['.length, -'\n  ]'.length);
    }
    yield '\n  ]';
  }
  yield entries.length > 0 ? '\n}\n' : '{}\n';
}
