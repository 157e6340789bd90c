import type { EndpointRecord, LevelRecord, StepKind } from '../../core/records.ts';
import { SECOND, type Time, toSeconds } from '../../core/time.ts';
import { DETAILED_CHANGES } from '../../services/host/step-recorder.ts';
import { changesState } from '../statechart/notation.ts';
import type { PageEndpoint } from './page-data.ts';
import { TICK_SECONDS } from './series-format.ts';
import type { SeriesWriter } from './series-writer.ts';

const TICK: Time = Math.round(TICK_SECONDS * SECOND);
/** JSON has no Infinity. */
const FOR_EVER = Number.MAX_VALUE;

/** Rounded times, as differences, which are short to write. */
function gaps(times: readonly Time[]): number[] {
  return times.map((time, index) => Math.round(time / TICK) - (index && Math.round(times[index - 1] / TICK)));
}

function pairs(firsts: readonly number[], seconds: readonly number[]): number[] {
  const all = [];
  for (let index = 0; index < firsts.length; index++) all.push(firsts[index], seconds[index]);
  return all;
}

function unrecorded(
  { steps }: EndpointRecord,
  kinds: readonly StepKind[],
  briefLimit: number,
): PageEndpoint['unrecorded'] {
  const { times } = steps;
  const brief = times.length - steps.changes.length;
  const changeTimes = times.filter((_, index) => changesState(kinds[steps.kinds[index]]));
  const seconds = (time: Time | undefined): number => (time === undefined ? FOR_EVER : toSeconds(time));
  const spans: [number, number][] = [];
  if (brief >= briefLimit) spans.push([seconds(times[brief - 1]), seconds(times[brief])]);
  if (changeTimes.length >= DETAILED_CHANGES) spans.push([seconds(changeTimes.at(-1)), FOR_EVER]);
  // The page's times are rounded, and a span must not begin before its step, nor end after the next.
  return spans.map(([from, to]) => [from + TICK_SECONDS, to - TICK_SECONDS]);
}

export function levelChanges(levels: LevelRecord | null): number[] | undefined {
  return levels?.changesOmitted === 0 ? pairs(gaps(levels.changeTimes), levels.changeLevels) : undefined;
}

/** Writes hosts' steps and plots briefly: the names of each kind of step stand once for the whole page. */
export class PageEndpoints {
  readonly stepKinds: StepKind[] = [];
  private readonly kindIndexes = new Map<string, number>();

  constructor(
    private readonly writer: SeriesWriter,
    private readonly briefLimit: number,
  ) {}

  describe(record: EndpointRecord): Omit<PageEndpoint, 'node' | 'start' | 'rate'> {
    const { steps, stepsOmitted } = record;
    const indexes = steps.kindTexts.map((text) => this.indexOf(text));
    const kinds = indexes.map((index) => this.stepKinds[index]);
    return {
      detailed: record.detailed,
      steps: pairs(
        gaps(steps.times),
        steps.kinds.map((kind) => indexes[kind]),
      ),
      stepsOmitted,
      unrecorded: stepsOmitted === 0 ? [] : unrecorded(record, kinds, this.briefLimit),
      details: steps.changes.map((changes, index) => [JSON.parse(changes), JSON.parse(steps.data[index])]),
      plots: record.plots.map(({ plot, line, times, values }) => ({
        plot,
        line,
        points: this.writer.addPoints(times, values),
        count: times.length,
      })),
    };
  }

  private indexOf(kindText: string): number {
    let index = this.kindIndexes.get(kindText);
    if (index === undefined) this.kindIndexes.set(kindText, (index = this.stepKinds.push(JSON.parse(kindText)) - 1));
    return index;
  }
}
