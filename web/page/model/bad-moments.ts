import type { Span } from '../../chart/chart.ts';
import { stateName } from '../../statechart/notation.ts';
import { outagesOnPath } from './outages.ts';
import type { Receiver, Run } from './run.ts';
import { stepsByMachine } from './steps.ts';

/** A stretch of time in which a viewer fared badly. */
export interface BadMoment {
  readonly kind: 'stall' | 'freeze' | 'outage' | 'loss';
  readonly from: number;
  readonly to: number;
  /** Only of loss: its highest rate in one bin. */
  readonly peak?: number;
}

/** A player's machine tells of its stalls by a state of this name. */
const STALLED = 'stalled';
const KINDS_BY_HARM = ['stall', 'freeze', 'outage', 'loss'];

function stallsOf(run: Run, receiver: Receiver): BadMoment[] {
  const { series, data } = run;
  const end = Math.min(run.now, receiver.stop, receiver.unrecorded[0]?.[0] ?? Infinity);
  // One who churns may leave in a stall, and has no rate while it is away.
  const leavesAt = (from: number): number =>
    series.starts.find((start) => start > from && Number.isNaN(series.at(receiver.rate, start + data.interval / 2))) ??
    Infinity;
  const stalls: BadMoment[] = [];
  for (const steps of stepsByMachine(run, receiver).values()) {
    let from: number | undefined;
    for (const { time, active } of [...steps.filter((step) => step.time < end), { time: end, active: [] }]) {
      if (active.some((path) => stateName(path) === STALLED)) from ??= time;
      else if (from !== undefined) {
        if (time > from) stalls.push({ kind: 'stall', from, to: Math.min(time, leavesAt(from)) });
        from = undefined;
      }
    }
  }
  return stalls;
}

/** When its picture stood still. */
export function standstillsOf(run: Run, receiver: Receiver): (BadMoment & Span)[] {
  const freezes = run.data.pictures.find((picture) => picture.receiver === receiver.index)?.freezes ?? [];
  return [
    ...(stallsOf(run, receiver) as (BadMoment & Span)[]),
    ...freezes.map(({ start, length }) => ({ kind: 'freeze' as const, from: start, to: start + length })),
  ];
}

function lossesOf({ series, data, now }: Run, receiver: Receiver): (BadMoment & { harm: number })[] {
  const bursts: { kind: 'loss'; from: number; to: number; peak: number; harm: number }[] = [];
  series.starts.forEach((from, bin) => {
    const loss = series.at(receiver.loss, series.middles[bin]);
    // A bin that it was hardly there for has no rate, and its few packets make a wild loss.
    if (!(loss > 0) || Number.isNaN(series.at(receiver.rate, series.middles[bin]))) return;
    if (bursts.at(-1)?.to !== from) bursts.push({ kind: 'loss', from, to: from, peak: 0, harm: 0 });
    const burst = bursts[bursts.length - 1];
    burst.to = series.starts[bin + 1] ?? Math.min(now, from + data.interval);
    burst.peak = Math.max(burst.peak, loss);
    burst.harm += loss;
  });
  return bursts;
}

/** The worst first: stalls and freezes by their length, then outages, then bursts of loss. */
export function badMomentsOf(run: Run, receiver: Receiver): BadMoment[] {
  const outages = outagesOnPath(run, receiver)
    .filter(({ from, to }) => to > receiver.start && from < receiver.stop)
    .map((span): BadMoment => ({ ...span, kind: 'outage' }));
  const losses = lossesOf(run, receiver)
    .filter((loss) => !outages.some(({ from, to }) => from < loss.to && to > loss.from))
    .sort((a, b) => b.harm - a.harm);
  const longestFirst = [...standstillsOf(run, receiver), ...outages].sort(
    (a, b) => KINDS_BY_HARM.indexOf(a.kind) - KINDS_BY_HARM.indexOf(b.kind) || b.to - b.from - (a.to - a.from),
  );
  return [...longestFirst, ...losses];
}
