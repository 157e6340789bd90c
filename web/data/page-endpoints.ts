import type { EndpointRecord, LevelRecord, MachineStep } from '../../core/records.ts';
import { SECOND, type Time, toSeconds } from '../../core/time.ts';
import type { Value, ValueObject } from '../../core/value.ts';
import { DETAILED_CHANGES } from '../../services/host/step-recorder.ts';
import { changesState } from '../statechart/notation.ts';
import type { PageEndpoint, StepKind } from './page-data.ts';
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

function isSame(a: Value | undefined, b: Value): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, at) => isSame(item, b[at]));
  return JSON.stringify(a) === JSON.stringify(b);
}

function details(steps: readonly MachineStep[]): PageEndpoint['details'] {
  const latest = new Map<string, ValueObject>();
  const all: [ValueObject, ValueObject][] = [];
  for (const { machine, context, data = {} } of steps) {
    if (context === undefined) continue;
    const before = latest.get(machine);
    const changes: Record<string, Value> = {};
    for (const key in context) if (!isSame(before?.[key], context[key])) changes[key] = context[key];
    latest.set(machine, context);
    all.push([changes, data]);
  }
  return all;
}

function unrecorded({ steps, stepsOmitted }: EndpointRecord, briefLimit: number): PageEndpoint['unrecorded'] {
  if (stepsOmitted === 0) return [];
  const brief = steps.filter(({ context }) => context === undefined).length;
  const changes = steps.filter(changesState);
  const secondsOf = (step: MachineStep | undefined): number => (step ? toSeconds(step.time) : FOR_EVER);
  const spans: [number, number][] = [];
  if (brief >= briefLimit) spans.push([secondsOf(steps[brief - 1]), secondsOf(steps[brief])]);
  if (changes.length >= DETAILED_CHANGES) spans.push([secondsOf(changes.at(-1)), FOR_EVER]);
  // The page's times are rounded, and a span must not begin before its step, nor end after the next.
  return spans.map(([from, to]) => [from + TICK_SECONDS, to - TICK_SECONDS]);
}

export function levelChanges(levels: LevelRecord | null): number[] | undefined {
  return levels?.changesOmitted === 0 ? pairs(gaps(levels.changeTimes), levels.changeLevels) : undefined;
}

/** Writes hosts' steps and plots briefly: the names of each kind of step stand once for the whole page. */
export class PageEndpoints {
  readonly stepKinds: StepKind[] = [];
  /** By event, which narrows the search to a few. */
  private readonly kindsOf = new Map<string, number[]>();

  constructor(
    private readonly writer: SeriesWriter,
    private readonly briefLimit: number,
  ) {}

  describe(record: EndpointRecord): Omit<PageEndpoint, 'node' | 'start' | 'rate'> {
    const { steps } = record;
    return {
      detailed: record.detailed,
      steps: pairs(
        gaps(steps.map(({ time }) => time)),
        steps.map((step) => this.kindOf(step)),
      ),
      stepsOmitted: record.stepsOmitted,
      unrecorded: unrecorded(record, this.briefLimit),
      details: details(steps),
      plots: record.plots.map(({ plot, line, times, values }) => ({
        plot,
        line,
        points: this.writer.addPoints(times, values),
        count: times.length,
      })),
    };
  }

  private kindOf({ machine, event, guard, actions, source, target, active }: MachineStep): number {
    const key = machine === '' ? event : `${machine}\n${event}`;
    const candidates = this.kindsOf.get(key) ?? [];
    for (const index of candidates) {
      const kind = this.stepKinds[index];
      const sameMove = kind.source === source && kind.target === target && kind.guard === guard;
      if (sameMove && isSame(kind.actions, actions) && isSame(kind.active, active)) return index;
    }
    this.kindsOf.set(key, [...candidates, this.stepKinds.length]);
    return this.stepKinds.push({ machine, event, guard, actions, source, target, active }) - 1;
  }
}
