import type { Time } from '../../core/time.ts';
import { formatTime } from '../../core/units.ts';
import type { Findings, Path } from '../input/findings.ts';
import type { EventDeclaration } from '../schema.ts';
import type { Step } from './phases.ts';

/** How often an event begins within the run. */
export function countStarts({ at, every, until = Infinity }: EventDeclaration, duration: Time): number {
  if (at >= duration) return 0;
  return every === undefined ? 1 : Math.max(0, Math.ceil((Math.min(until, duration) - at) / every));
}

export function startsOf(event: EventDeclaration, duration: Time): Time[] {
  return Array.from({ length: countStarts(event, duration) }, (_, turn) => event.at + turn * (event.every ?? 0));
}

/** Each start within the duration, and its end. That may come later, when an open-ended run is still going. */
export function stepsOf(event: EventDeclaration, duration: Time): Step[] {
  return startsOf(event, duration).flatMap((at) => {
    const until = at + (event.for ?? Infinity);
    return [{ at, until }, ...(until < Infinity ? [{ at: until, until }] : [])];
  });
}

export function reviewTimes(event: EventDeclaration, duration: Time, path: Path, findings: Findings): void {
  const { at, for: length, every, until } = event;
  const warn = (key: keyof EventDeclaration, message: string): void => findings.warn([...path, key], message);
  if (until !== undefined && until <= at) {
    const message = `is not after the event's first time, ${formatTime(at)}; it is a time of the run, so make it later`;
    return findings.error([...path, 'until'], message);
  }
  if (at >= duration) return warn('at', 'the run ends before this event; make it earlier, or the run longer');
  if (length !== undefined && at + length > duration) {
    warn('for', 'has no effect within the duration, which ends first; make it shorter, or the run longer');
  }
  if (every === undefined) {
    if (until === undefined) return;
    return warn('until', `has no effect without every; to end the change then, write for: ${formatTime(until - at)}`);
  }
  if (until !== undefined && until > duration) {
    warn('until', 'has no effect, since the run ends first; make it earlier, or the run longer');
  }
  if (countStarts(event, duration) === 1) {
    const end = until !== undefined && until < duration ? 'until comes' : 'the run ends';
    warn('every', `has no effect, since ${end} before the first repeat; make it shorter`);
  } else if (length !== undefined && length >= every) {
    warn('for', 'is not shorter than every, so the old values never come back between the repeats; make it shorter');
  }
}
