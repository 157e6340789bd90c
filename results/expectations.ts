import { readerOf } from '../core/descriptor.ts';
import { excessOver, type ExpectationSpec } from '../core/expectation.ts';
import type { Network } from '../core/network.ts';
import { ExpectationMembers, type Member } from './expectation-members.ts';
import { percentile } from './outcome.ts';
import type { ExpectationSummary, Summary } from './summary.ts';

/** One figure of the members that count, which is NaN where it is lacking. */
interface Column {
  readonly members: readonly Member[];
  readonly values: Float64Array;
  /** The places of those that got no packet. */
  readonly unserved: readonly number[];
  readonly leftOut: number;
  sorted?: Float64Array;
}

/** These two tell of presence itself, so one who never came has them. */
const OF_PRESENCE = ['visits', 'activeTime'];

const meanOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Expectations that differ only in their bounds share one column. */
class Columns {
  private readonly members: ExpectationMembers;
  private readonly known = new Map<string, Column>();

  constructor(
    private readonly network: Network,
    summary: Summary,
  ) {
    this.members = new ExpectationMembers(network, summary);
  }

  of(spec: ExpectationSpec): Column {
    const { receivers, figure, relativeTo } = spec.condition;
    const key = JSON.stringify([spec.rows, spec.ids, receivers, figure, relativeTo]);
    if (!this.known.has(key)) this.known.set(key, this.read(spec));
    return this.known.get(key) as Column;
  }

  /** A ratio to nothing, or to a figure that is lacking, is itself lacking. */
  private read(spec: ExpectationSpec): Column {
    const { figure } = spec.condition;
    const [read, divisorOf] = [readerOf(figure), this.divisorFor(spec)];
    const [members, values, unserved]: [Member[], number[], number[]] = [[], [], []];
    let leftOut = 0;
    for (const member of this.members.of(spec)) {
      if (member.neverCame && !OF_PRESENCE.includes(figure)) continue;
      const value = (read(member.row) ?? NaN) / (divisorOf(member.row) ?? NaN);
      if (!Number.isFinite(value) && member.passedBy) leftOut++;
      else {
        if (member.gotNothing) unserved.push(members.length);
        members.push(member);
        values.push(Number.isFinite(value) ? value : NaN);
      }
    }
    return { members, values: new Float64Array(values), unserved, leftOut };
  }

  private divisorFor(spec: ExpectationSpec): ReturnType<typeof readerOf> {
    const { relativeTo } = spec.condition;
    if (relativeTo === undefined) return () => 1;
    if (typeof relativeTo === 'string') return readerOf(relativeTo);
    const ids = [this.network.sessions.findIndex(({ name }) => name === relativeTo.session)];
    const condition = { ...spec.condition, receivers: undefined, relativeTo: undefined };
    const mean = meanOf(this.of({ ...spec, ids, hosts: undefined, condition }).values);
    return () => mean;
  }
}

/**
 * One who got nothing has lost nothing and never stalled, and must not pass for that. It still meets a bound that asks for a
 * bad result, such as a throughput of at most 0, or a gap of 5 s to 10 s.
 */
function isFlattered({ condition: { min, max }, worse }: ExpectationSpec, value: number): boolean {
  const passesMax = max !== undefined && value <= max;
  const passesMin = min !== undefined && value >= min && value > 0;
  if (passesMin && !worse.includes('lower') && min > 0) return false;
  return (worse.includes('higher') && passesMax) || (worse.includes('lower') && passesMin);
}

function judge(spec: ExpectationSpec, column: Column): ExpectationSummary {
  const { condition } = spec;
  const flattered = column.unserved.filter((place) => isFlattered(spec, column.values[place]));
  const values = flattered.length > 0 ? column.values.slice() : column.values;
  for (const place of flattered) values[place] = NaN;
  const valueAt = (place: number): number | null => (Number.isNaN(values[place]) ? null : values[place]);
  let [worst, worstExcess, outside] = [0, -Infinity, 0];
  for (let place = 0; place < values.length; place++) {
    const excess = excessOver(condition, valueAt(place));
    if (excess > 0) outside++;
    if (excess > worstExcess) worst = place;
    worstExcess = Math.max(worstExcess, excess);
  }
  const sorted = (): Float64Array => (column.sorted ??= values.toSorted());
  const aggregates = {
    each: () => values[worst],
    mean: () => meanOf(sorted()),
    min: () => sorted()[0],
    max: () => sorted()[values.length - 1],
    p95: () => percentile(sorted(), 0.95) as number,
  };
  const value = values.length === 0 || valueAt(worst) === null ? null : aggregates[condition.over]();
  return {
    ...condition,
    holds: excessOver(condition, value) <= 0,
    value,
    worst: values.length === 0 ? null : { name: column.members[worst].name, value: valueAt(worst) },
    counted: values.length,
    outside,
    leftOut: column.leftOut,
  };
}

/** Judges the scenario's `expect` by the figures that the summary has now. */
export function withExpectations(network: Network, summary: Summary): Summary {
  if (network.expectations.length === 0) return summary;
  const columns = new Columns(network, summary);
  return { ...summary, expectations: network.expectations.map((spec) => judge(spec, columns.of(spec))) };
}

export const hasFailedExpectation = ({ expectations = [] }: Summary): boolean =>
  expectations.some(({ holds }) => !holds);
