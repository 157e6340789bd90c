// Counts and samples are combined first, and a figure is finished last.
import { addsUp, type Descriptor, type Samples } from '../core/descriptor.ts';
import type { Figure, Figures } from '../core/protocol.ts';
import type { Time } from '../core/time.ts';
import { isPlainObject } from '../core/value.ts';

/** The figures of one visit, and how much of its time was measured. */
export interface Part {
  readonly figures: Figures;
  readonly measured: Time;
}

export type Rule = Pick<Descriptor, 'combine' | 'better' | 'kind'>;
const UNDESCRIBED: Rule = { combine: 'mean', kind: 'number' };

const isSamples = (figure: unknown): figure is Samples =>
  isPlainObject(figure) && typeof figure.total === 'number' && typeof figure.count === 'number';

/**
 * Null unless a sample has ended. One that is still open is at least as bad as it is so far. So it counts as that, or as
 * the mean of those that ended if this is worse, and cannot improve the figure.
 */
export function finish(all: readonly Samples[], { combine, better }: Pick<Rule, 'combine' | 'better'>): number | null {
  let [total, count, max] = [0, 0, -Infinity];
  for (const ended of all) {
    total += ended.total;
    count += ended.count;
    if (ended.count > 0) max = Math.max(max, ended.max ?? ended.total / ended.count);
  }
  if (!(count > 0)) return null;
  const mean = total / count;
  const worse = better === 'higher' ? Math.min : Math.max;
  for (const open of all.flatMap((samples) => samples.open ?? [])) {
    total += combine === 'sum' ? open.total : worse(open.total, mean * open.count);
    count += open.count;
    max = Math.max(max, open.total / open.count || 0);
  }
  return combine === 'sum' ? total : combine === 'max' ? max : total / count;
}

/** The mean of the waits that ended, given with those that did not. */
export function meanWait(waits: readonly { readonly time: number; readonly ended: boolean }[]): number | null {
  const samples = waits.map(({ time, ended }): Samples => {
    const one = { total: time, count: 1 };
    return ended ? one : { total: 0, count: 0, open: [one] };
  });
  return finish(samples, { combine: 'pooled', better: 'lower' });
}

/** Undefined if the figure is no number. */
function combineNumbers(name: string, members: readonly (readonly Part[])[], rule: Rule): number | null | undefined {
  const isLast = rule.combine === 'last';
  const parts = isLast ? members.map((visits) => visits[visits.length - 1]) : members.flat();
  const combine = isLast ? (addsUp(rule.kind) ? 'sum' : 'mean') : rule.combine;
  if (parts.length === 1 && typeof parts[0].figures[name] === 'number') return parts[0].figures[name];
  const samples = parts.flatMap(({ figures: { [name]: figure }, measured }): Samples | [] => {
    if (rule !== UNDESCRIBED && isSamples(figure)) return figure;
    if (typeof figure !== 'number' || !Number.isFinite(figure)) return [];
    const count = combine === 'sum' || combine === 'max' ? 1 : measured || 1;
    return { total: figure * count, count };
  });
  if (samples.length > 0) return finish(samples, { combine, better: rule.better });
  return parts.some(({ figures }) => figures[name] === null) ? null : undefined;
}

/**
 * The figures of a receiver, a flow or a session. Each of the `members` is a list of visits. What is no number is that of the
 * last visit, and is left out for several members.
 */
export function combineFigures(
  members: readonly (readonly Part[])[],
  rules: ReadonlyMap<string, Rule>,
  prefix = '',
): Figures {
  const measured = members.map((visits) => visits.filter((part) => part.measured > 0)).filter(({ length }) => length);
  const counted = measured.length > 0 ? measured : members.map((visits) => visits.slice(-1));
  const combined: Record<string, Figure | undefined> = {};
  for (const visits of counted) for (const { figures } of visits) Object.assign(combined, figures);
  for (const [name, latest] of Object.entries(combined)) {
    const path = prefix + name;
    if (isPlainObject(latest) && [...rules.keys()].some((other) => other.startsWith(`${path}.`))) {
      const inner = ({ figures, measured }: Part): Part => ({ figures: (figures[name] ?? {}) as Figures, measured });
      combined[name] = combineFigures(
        counted.map((visits) => visits.map(inner)),
        rules,
        `${path}.`,
      );
      continue;
    }
    const number = combineNumbers(name, counted, rules.get(path) ?? UNDESCRIBED);
    if (number !== undefined && (number !== null || latest === null || isSamples(latest))) combined[name] = number;
    else if (members.length > 1) delete combined[name];
  }
  return combined;
}
