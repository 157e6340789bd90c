import type { Descriptor } from '../../core/descriptor.ts';
import { distinct } from '../../results/descriptors.ts';
import type { ReceiverSummary, SessionSummary, Summary } from '../../results/summary.ts';
import { hasCome, hostGroups, metricsOf, type Sample as RunSample, samplesOf, valuesOf } from '../metrics.ts';
import type { Found } from '../study/run-catalog.ts';
import { type Estimate, estimate } from './estimate.ts';
import { groupBy } from '../../core/group-by.ts';
import type { PlannedRun } from './sweep-plan.ts';
import type { SweepState } from './sweep-state.ts';

/** Whom a mean covers. Those that lack the figure are left out of it. */
interface Coverage {
  readonly over: 'receivers' | 'flows' | 'sessions';
  readonly counted: number;
  readonly leftOut: number;
}

/** Its coverage is summed over the finished runs. If none has the figure, `samples` is 0 and `mean` is NaN. */
export interface MetricMean extends Estimate, Coverage {
  /** Seeds that lack the figure, failed or have not run. */
  readonly seedsLeftOut: number;
  /** Its value in each of the combination's runs, or NaN. Only the metrics that pages show keep these. */
  readonly bySeed?: Float64Array;
}

/** One session in one combination, over the seeds. */
export interface SessionMeans {
  readonly values: Readonly<Record<string, string>>;
  readonly runs: readonly PlannedRun[];
  /** Its place in the scenario. Its name may follow its protocol. */
  readonly index: number;
  readonly session: string;
  /** Only for a part of its receivers: their host group. */
  readonly group?: string;
  /** By their keys in summary.json. */
  readonly metrics: ReadonlyMap<string, MetricMean>;
  readonly descriptors: readonly Descriptor[];
}

type Sample = RunSample & Pick<Coverage, 'over'>;
/** `step` is its run's place among the seeds. */
type SeedSample = Sample & { readonly step: number };
type Members = Record<Coverage['over'], number>;

/** These two tell of presence itself, so those who never came have them. */
const presenceOf = ({ visits, activeTime }: ReceiverSummary): object => ({ visits, activeTime });

/** The figures of each station's cell. */
function cellsByNode({ cells = [], links }: Summary): Map<string, object | undefined> {
  const byName = new Map(cells.map(({ name, airtime, collisionRate }) => [name, { airtime, collisionRate }]));
  return new Map(links.flatMap(({ from, cell }) => (cell === undefined ? [] : [[from, byName.get(cell)]])));
}

/** Receivers of one run are not independent, so a run gives one sample: their mean. */
function samplesOfReceivers(
  receivers: readonly ReceiverSummary[],
  cells: ReturnType<typeof cellsByNode>,
  descriptors: readonly Descriptor[],
): Sample[] {
  const members = receivers.map((row) => {
    const { convergenceTime, ...rest } = row;
    const converged = convergenceTime === undefined ? undefined : Number(convergenceTime !== null);
    const cell = cells.get(row.host) ?? cells.get(row.sender);
    return hasCome(row) ? { ...rest, convergenceTime, converged, cell } : presenceOf(row);
  });
  return samplesOf(valuesOf(members), descriptors).map((sample) => ({ ...sample, over: 'receivers' }));
}

/** The summary has combined the figures of its flows already. */
function samplesOfSession({ name: _name, figures, flows, ...own }: SessionSummary): Sample[] {
  const ofFlows = valuesOf(flows?.map((flow) => flow.figures) ?? [figures], 'session.figures.');
  return [
    ...samplesOf(valuesOf([own]), []).map((sample): Sample => ({ ...sample, over: 'sessions' })),
    ...samplesOf(valuesOf([figures], 'session.figures.'), []).map((sample): Sample => ({
      ...sample,
      over: 'flows',
      counted: ofFlows.get(sample.metric)?.length ?? 0,
    })),
  ];
}

function overSeeds(samples: readonly SeedSample[], members: Members, seeds: number, isShown: boolean): MetricMean {
  const [{ over }] = samples;
  const values = samples.filter(({ counted }) => counted > 0).map(({ value }) => value);
  const counted = samples.reduce((sum, sample) => sum + sample.counted, 0);
  const bySeed = isShown ? new Float64Array(seeds).fill(NaN) : undefined;
  if (bySeed) for (const sample of samples) if (sample.counted > 0) bySeed[sample.step] = sample.value;
  return {
    ...estimate(values),
    bySeed,
    over,
    counted,
    leftOut: members[over] - counted,
    seedsLeftOut: seeds - values.length,
  };
}

/** Each session's, and those of each host group in it. */
export function sweepMeans(state: SweepState): SessionMeans[] {
  return [...groupBy(state.plan.runs, (run) => run.combination)].flatMap(([{ values, bundle }, runs]) => {
    const groupOf = hostGroups(bundle.resolved);
    let ofCombination: Descriptor[] | undefined;
    const parts = new Map<string, Omit<SessionMeans, 'metrics'> & { samples: SeedSample[]; members: Members }>();
    const steps = new Map(runs.map((run, step) => [run, step]));
    for (const [run, { summary }] of state.finished(runs)) {
      const step = steps.get(run) as number;
      const cells = cellsByNode(summary);
      const descriptors = (ofCombination ??= metricsOf([summary]));
      const audiences = groupBy(summary.receivers, ({ session }) => session);
      for (const [index, session] of summary.sessions.entries()) {
        const audience = audiences.get(session.name) ?? [];
        for (const [group, receivers] of [
          [undefined, audience] as const,
          ...groupBy(audience, ({ host }) => groupOf(host)),
        ]) {
          const key = `${index} ${group ?? ''}`;
          const part = parts.get(key) ?? {
            values,
            runs,
            index,
            session: session.name,
            group,
            descriptors,
            samples: [],
            members: { receivers: 0, flows: 0, sessions: 0 },
          };
          parts.set(key, part);
          const samples = [
            ...samplesOfReceivers(receivers, cells, descriptors),
            ...(group === undefined ? samplesOfSession(session) : []),
          ];
          part.samples.push(...samples.map((sample) => ({ ...sample, step })));
          part.members.receivers += receivers.length;
          part.members.flows += session.flows?.length ?? 1;
          part.members.sessions++;
        }
      }
    }
    return Array.from(parts.values(), ({ samples, members, ...part }) => {
      const shown = new Set(part.descriptors.flatMap(({ name, shown }) => (shown ? name : [])));
      const metrics = Array.from(
        groupBy(samples, ({ metric }) => metric),
        ([metric, group]) => [metric, overSeeds(group, members, runs.length, shown.has(metric))] as const,
      );
      return { ...part, metrics: new Map(metrics) };
    });
  });
}

/** Those that pages show, and that any of the means has. */
export function shownMetrics(means: readonly SessionMeans[]): Descriptor[] {
  return distinct([...new Set(means.map(({ descriptors }) => descriptors))].flat()).filter(
    ({ name, shown }) => shown !== undefined && means.some(({ metrics }) => metrics.has(name)),
  );
}

/** Such as `rlm / whalm`, if it is named after its protocol and that is varied. */
export const sessionName = (means: readonly SessionMeans[]): string =>
  [...new Set(means.map(({ session }) => session))].join(' / ');

/** The runs behind these means of one metric. */
export const foundIn = (means: readonly SessionMeans[], metric: string): Found[] =>
  means.map(({ runs, metrics }) => ({ first: runs[0], values: metrics.get(metric)?.bySeed ?? runs.map(() => NaN) }));
