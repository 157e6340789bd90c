import { nearest } from '../../scenario/suggest.ts';

const HANDLERS = ['onData', 'onControl', 'onLateData', 'onStop', 'figures', 'notes'];

/** Its own and its classes'. */
function methodsOf(part: object): Map<string, unknown> {
  const methods = new Map<string, unknown>();
  for (let owner = part; owner !== null && owner !== Object.prototype; owner = Object.getPrototypeOf(owner)) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      if (typeof value === 'function') methods.set(name, value);
    }
  }
  return methods;
}

/** An endpoint's methods that look like handlers and are none, each with its advice. `maker` made the endpoint. */
export function strayHandlers(endpoint: object, maker: unknown): [name: string, advice: string][] {
  const methods = methodsOf(endpoint);
  const missing = HANDLERS.filter((name) => !methods.has(name));
  const isCalledWithin = (name: string): boolean =>
    [maker, ...methods.values()].some((code) =>
      String(code)
        .split(`.${name}`)
        .slice(1)
        .some((after) => !/^(\w|\s*=[^=])/.test(after)),
    );
  return [...methods.keys()].flatMap((name) => {
    if (HANDLERS.includes(name)) return [];
    const meant = nearest(name, missing);
    const looksLikeOne =
      meant !== undefined || /^(on|handle|receive)([A-Z_]|$)|^on(packet|message|receive)$/.test(name);
    if (!looksLikeOne || isCalledWithin(name)) return [];
    return [[name, meant ? `did you mean "${meant}"?` : `the handlers are ${HANDLERS.join(', ')}`]];
  });
}

/** A protocol's keys that are slips for one of the `known`. */
export function strayKeys(protocol: object, known: readonly string[]): [name: string, advice: string][] {
  const missing = known.filter((name) => !(name in protocol));
  return Object.keys(protocol).flatMap((name) => {
    const meant = known.includes(name) ? undefined : nearest(name, missing);
    return meant === undefined ? [] : [[name, `did you mean "${meant}"?`]];
  });
}
