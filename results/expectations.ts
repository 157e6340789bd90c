import { readerOf } from '../core/descriptor.ts';
import { type Condition, excessOver, type ExpectationSpec } from '../core/expectation.ts';
import type { Network } from '../core/network.ts';
import { ExpectationMembers, type Member } from './expectation-members.ts';
import { percentile } from './outcome.ts';
import type { ExpectationSummary, Summary } from './summary.ts';

interface Found {
  readonly name: string;
  readonly value: number | null;
}

/** These two tell of presence itself, so one who never came has them. */
const OF_PRESENCE = ['visits', 'activeTime'];

/**
 * One who got nothing has lost nothing and never stalled, and must not pass for that. It still meets a bound that asks for a
 * bad result, such as a throughput of at most 0.
 */
function isFlattered({ condition: { min, max }, worse }: ExpectationSpec, value: number): boolean {
  const passesMax = max !== undefined && value <= max;
  const passesMin = min !== undefined && value >= min && value > 0;
  return (worse.includes('higher') && passesMax) || (worse.includes('lower') && passesMin);
}

/** The values of those that count, and how many were left out. A ratio to nothing, or to what is lacking, is lacking. */
function valuesOf(
  spec: ExpectationSpec,
  members: readonly Member[],
  divisorOf: (row: object) => number | null | undefined,
): { found: Found[]; leftOut: number } {
  const { figure } = spec.condition;
  const read = readerOf(figure);
  const countsAll = OF_PRESENCE.includes(figure);
  const found: Found[] = [];
  let leftOut = 0;
  for (const { name, row, neverCame, passedBy, gotNothing } of members) {
    if (neverCame && !countsAll) continue;
    const value = (read(row) ?? NaN) / (divisorOf(row) ?? NaN);
    const isLacking = !Number.isFinite(value) || (gotNothing && isFlattered(spec, value));
    if (isLacking && passedBy) leftOut++;
    else found.push({ name, value: isLacking ? null : value });
  }
  return { found, leftOut };
}

function divisorFor(spec: ExpectationSpec, members: ExpectationMembers, network: Network): ReturnType<typeof readerOf> {
  const { relativeTo } = spec.condition;
  if (relativeTo === undefined) return () => 1;
  if (typeof relativeTo === 'string') return readerOf(relativeTo);
  const ids = [network.sessions.findIndex(({ name }) => name === relativeTo.session)];
  const peers = { ...spec, ids, hosts: undefined, worse: [] };
  const { found } = valuesOf(peers, members.of(peers), () => 1);
  const mean = found.reduce((sum, { value }) => sum + (value ?? NaN), 0) / found.length;
  return () => mean;
}

function judge(condition: Condition, found: readonly Found[], leftOut: number): ExpectationSummary {
  const excess = (value: number | null): number => excessOver(condition, value);
  const worst = found.reduce((a, b) => (excess(b.value) > excess(a.value) ? b : a), found[0]) as Found | undefined;
  const values = (): number[] => found.map(({ value }) => value as number);
  const aggregates = {
    each: () => worst?.value,
    mean: () => values().reduce((sum, value) => sum + value, 0) / found.length,
    min: () => values().reduce((least, value) => Math.min(least, value)),
    max: () => values().reduce((most, value) => Math.max(most, value)),
    p95: () => percentile(new Float64Array(values()).sort(), 0.95),
  };
  const value = (worst?.value ?? null) === null ? null : (aggregates[condition.over]() as number);
  return {
    ...condition,
    holds: excess(value) <= 0,
    value,
    worst: worst ?? null,
    counted: found.length,
    outside: found.filter((one) => excess(one.value) > 0).length,
    leftOut,
  };
}

/** Judges the scenario's `expect` by the figures that the summary has now. */
export function withExpectations(network: Network, summary: Summary): Summary {
  if (network.expectations.length === 0) return summary;
  const members = new ExpectationMembers(network, summary);
  const expectations = network.expectations.map((spec) => {
    const { found, leftOut } = valuesOf(spec, members.of(spec), divisorFor(spec, members, network));
    return judge(spec.condition, found, leftOut);
  });
  return { ...summary, expectations };
}

export const hasFailedExpectation = ({ expectations = [] }: Summary): boolean =>
  expectations.some(({ holds }) => !holds);
