// The terminal, the report and sweeps all word an expectation from here.
import type { Condition } from '../core/expectation.ts';
import { withCommas } from '../core/units.ts';
import type { ExpectationSummary } from '../results/summary.ts';
import { quantityText } from './quantity-text.ts';

/** Such as `mean delay.p95 of session news at most 150 ms`. */
export function conditionText(condition: Condition): string {
  const { receivers, session, link, cell, figure, relativeTo, over } = condition;
  const targets = [
    receivers?.join(', '),
    session !== undefined && `session ${session}`,
    link !== undefined && `link ${link}`,
    cell !== undefined && `cell ${cell}`,
  ];
  const what = over === 'each' ? figure : `${over === 'mean' ? over : `${over} of`} ${figure}`;
  const whole = typeof relativeTo === 'object' ? `that of session ${relativeTo.session}` : relativeTo;
  return `${what} of ${targets.filter(Boolean).join(' in ')} ${boundsText(condition)}${whole ? ` of ${whole}` : ''}`;
}

function boundsText({ min, max, unit }: Condition): string {
  const [least, most] = [min, max].map((bound) => (bound === undefined ? undefined : quantityText(bound, unit, 6)));
  return least && most ? `from ${least} to ${most}` : least ? `at least ${least}` : `at most ${most}`;
}

/** With enough digits that a value beyond a bound never reads as the bound. */
export function foundText(
  { unit, min, max }: { unit?: string; min?: number; max?: number },
  value: number | null,
): string {
  if (value === null) return 'none';
  const looksLikeBound = (digits: number): boolean =>
    [min, max].some(
      (bound) =>
        bound !== undefined && bound !== value && quantityText(bound, unit, 6) === quantityText(value, unit, digits),
    );
  return quantityText(value, unit, [3, 6, 9].find((digits) => !looksLikeBound(digits)) ?? 15);
}

export function offenderText(expectation: ExpectationSummary): string {
  const { worst, over, counted, outside, leftOut } = expectation;
  if (worst === null) return 'nobody has this figure';
  const who = over === 'each' ? worst.name : `${worst.name}, ${foundText(expectation, worst.value)}`;
  const notes = [
    outside > 0 && counted > 1 && `${withCommas(outside)} of ${withCommas(counted)} outside`,
    leftOut > 0 && `${withCommas(leftOut)} hardly present and left out`,
  ].filter(Boolean);
  return notes.length > 0 ? `${who} (${notes.join('; ')})` : who;
}
