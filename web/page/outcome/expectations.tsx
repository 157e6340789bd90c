import type { VNode } from 'preact';
import type { ExpectationSummary } from '../../../results/summary.ts';
import { conditionText, foundText, offenderText } from '../../expectation-text.ts';

/** While a run goes on, a verdict can still change. */
export function Expectations({ all, isFinal }: { all: readonly ExpectationSummary[]; isFinal: boolean }): VNode {
  return (
    <ul class="expectations" aria-label="Expectations">
      {all.map((one) => (
        <li class={one.holds ? 'holds' : 'fails'}>
          <b class="verdict">
            {one.holds ? 'Holds' : 'Fails'}
            {!isFinal && ' so far'}
          </b>
          <span>
            {conditionText(one)}: <b>{foundText(one, one.value)}</b>
            <span class="muted"> Worst: {offenderText(one)}</span>
          </span>
        </li>
      ))}
    </ul>
  );
}
