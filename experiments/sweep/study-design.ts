// Which of the things that a sweep varies are rivals, which are settings that they meet in, and which sessions matter.
import { isDeepStrictEqual } from 'node:util';
import { cbr } from '../../protocols/cbr/cbr.ts';
import { itemsOf } from '../study/describe-network.ts';
import { groupBy } from '../../core/group-by.ts';
import { readQuantity } from './read-quantity.ts';
import type { SweepPlan } from './sweep-plan.ts';
import type { Varied } from './sweep.ts';
import { caseTitle } from './varied-title.ts';

type Valued = { readonly values: Readonly<Record<string, string>> };

export const isNumeric = ({ cases, isDrawn }: Varied): boolean =>
  !isDrawn && cases.every(({ label }) => readQuantity(label) !== undefined);

/** What has cases to compare, the likeliest question first: protocols, then named cases, then numbers. */
export function comparable(vary: readonly Varied[]): Varied[] {
  const swapsProtocol = ({ cases }: Varied): boolean =>
    cases.some(({ changes }) => changes.some(({ text }) => /^([^=]*\.)?protocol=/.test(text)));
  const rank = (varied: Varied): number => (swapsProtocol(varied) ? 0 : isNumeric(varied) ? 2 : 1);
  return vary.filter(({ cases, isDrawn }) => cases.length > 1 && !isDrawn).sort((a, b) => rank(a) - rank(b));
}

/** Items by the values that they have for all that is varied but `rivals`. The keys are titles. */
export function bySetting<Item extends Valued>(
  items: readonly Item[],
  vary: readonly Varied[],
  rivals: Varied | undefined,
): Map<string, Item[]> {
  const others = vary.filter((varied) => varied !== rivals && varied.cases.length > 1);
  return groupBy(items, ({ values }) => caseTitle(others, values));
}

/** A session that sends at a fixed rate is a load on the others. It has no share of a link to win or lose. */
export function isConstant({ combinations }: SweepPlan, session: number): boolean {
  return combinations.every(({ bundle }) => itemsOf(bundle.resolved.sessions)[session]?.protocol === cbr.name);
}

/** The places of the sessions that the sweep is about: those that its first question changes, or else all that adapt. */
export function mainSessions(plan: SweepPlan): number[] {
  const { vary } = plan.sweep;
  const sessionsOf = ({ bundle }: SweepPlan['combinations'][number]): object[] => itemsOf(bundle.resolved.sessions);
  const [[first, ...rivals]] = bySetting(plan.combinations, vary, comparable(vary)[0]).values();
  const all = [...sessionsOf(first).keys()];
  const changed = all.filter((at) =>
    rivals.some((one) => !isDeepStrictEqual(sessionsOf(one)[at], sessionsOf(first)[at])),
  );
  const adapting = (some: readonly number[]): number[] => some.filter((session) => !isConstant(plan, session));
  return [adapting(changed), adapting(all), changed].find(({ length }) => length > 0) ?? all;
}
