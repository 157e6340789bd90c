// What sweeps and comparisons make of the figures of a group of receivers.
import { type Descriptor, describeFigures, under } from '../core/descriptor.ts';
import { SUMMARY_FIGURES } from '../core/summary-figures.ts';
import { isPlainObject } from '../core/value.ts';
import { BUILT_IN_PROTOCOLS } from '../protocols/registry.ts';
import { describeProtocol, distinct, rowDescriptors } from '../results/descriptors.ts';
import type { Summary } from '../results/summary.ts';
import type { ScenarioBundle } from '../scenario/scenario.ts';
import { mean } from './sweep/estimate.ts';
import { flattened } from './sweep/flattened.ts';
import { groupBy } from '../core/group-by.ts';

/** A mean of the receivers' maxima would hide the worst of them, so the highest has a key too, and tables show that. */
export const HIGHEST = 'highest.';

const CONVERGED = describeFigures({ converged: { kind: 'fraction', better: 'higher', shown: 'studies' } });

/** A metric of one run, and how many receivers or flows had it. Its value is NaN if none did. */
export interface Sample {
  readonly metric: string;
  readonly value: number;
  readonly counted: number;
}

/** Results from before 0.3.0 describe no figures, but their built-in protocols still do. */
export function described(summary: Summary): Summary {
  if (summary.descriptors !== undefined) return summary;
  const used = BUILT_IN_PROTOCOLS.filter(({ name }) => summary.sessions.some(({ protocol }) => protocol === name));
  return { ...summary, descriptors: Object.fromEntries(used.map((one) => [one.name, describeProtocol(one)])) };
}

/** Every metric of these runs' receivers, by its key in means.csv and comparison.json. */
export function metricsOf(summaries: readonly Pick<Summary, 'descriptors'>[]): Descriptor[] {
  const ofRows = rowDescriptors(summaries).flatMap((one) => [
    one,
    ...(one.name === 'convergenceTime' ? CONVERGED : []),
  ]);
  return distinct([...ofRows, ...under('cell', SUMMARY_FIGURES.cells)]).flatMap((one) => {
    const name = one.name.replace(/^flow\./, 'session.');
    if (one.combine !== 'max' || name !== one.name) return { ...one, name };
    return [
      { ...one, shown: undefined },
      { ...one, name: HIGHEST + name },
    ];
  });
}

/** The values of each number that the rows have, without those that are null. */
export function valuesOf(rows: readonly object[], prefix?: string): Map<string, number[]> {
  const cells = rows
    .flatMap((row) => flattened(row, prefix))
    .filter(([, one]) => typeof one === 'number' || one === null);
  return new Map(
    Array.from(
      groupBy(cells, ([name]) => name),
      ([name, found]) => [name, found.map(([, value]) => value).filter((value) => typeof value === 'number')],
    ),
  );
}

/** The mean over the rows of each number, and the highest of each maximum. */
export function samplesOf(values: ReadonlyMap<string, readonly number[]>, metrics: readonly Descriptor[]): Sample[] {
  const maxima = new Set(metrics.flatMap(({ name, combine }) => (combine === 'max' ? name : [])));
  return [...values].flatMap(([metric, own]) => {
    const counted = own.length;
    if (!maxima.has(metric)) return { metric, value: mean(own), counted };
    const value = counted > 0 ? own.reduce((most, one) => Math.max(most, one)) : NaN;
    if (!maxima.has(HIGHEST + metric)) return { metric, value, counted };
    return [
      { metric, value: mean(own), counted },
      { metric: HIGHEST + metric, value, counted },
    ];
  });
}

/** Those that were present in the measured time. The counts of the others are zeros, which would dilute a mean. */
export const hasCome = ({ visits }: { readonly visits?: number }): boolean => visits !== 0;

/** Gives each host's group, which is its own name if it was declared alone. */
export function hostGroups({ hosts }: ScenarioBundle['resolved']): (host: string) => string {
  const counts = new Map(
    (Array.isArray(hosts) ? hosts : []).filter(isPlainObject).map(({ name, count }) => [String(name), Number(count)]),
  );
  return (host) => {
    const [, group = '', number] = /^(.*)-([1-9]\d*)$/s.exec(host) ?? [];
    return Number(number) <= (counts.get(group) ?? 0) ? group : host;
  };
}
