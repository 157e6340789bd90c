import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { ExpectationSummary } from '../../../results/summary.ts';
import { conditionText, foundText, offenderText } from '../../expectation-text.ts';
import { SectionLink } from '../controls/section-link.tsx';
import { type View, useView } from '../view.ts';

/** The section that shows the link, cell, receiver, flow or session of this name, and how to pick it there. */
function placeOf(view: View, { worst, link, cell, session }: ExpectationSummary): [string, () => void] | undefined {
  const { run } = view;
  const { links, cells = [] } = run.data.summary;
  const name = worst?.name;
  if (link !== undefined) {
    const id = links.findIndex((_, index) => run.linkName(index) === name);
    return id < 0 ? undefined : ['links', () => view.pickLink(id)];
  }
  if (cell !== undefined) {
    const id = cells.findIndex((one) => one.name === name);
    return id < 0 ? undefined : ['cells', () => view.pickCell(id)];
  }
  const among = run.receivers.filter(({ summary }) => session === undefined || summary.session === session);
  const isNamed = (ends: string, within: string): boolean => name === ends || name === `${ends} in ${within}`;
  const receiver =
    among.find(({ summary: { host, session: own } }) => isNamed(host, own)) ??
    among.find(({ summary: { host, sender, session: own } }) =>
      [`${sender} → ${host}`, sender, own].some((ends) => isNamed(ends, own)),
    );
  return receiver && ['inspector', () => view.pickReceiver(receiver.index)];
}

function Offender({ of }: { of: ExpectationSummary }): VNode {
  const view = useView();
  const place = useMemo(() => placeOf(view, of), [of]);
  const [text, name = ''] = [offenderText(of), of.worst?.name];
  if (place === undefined) return <>{text}</>;
  return (
    <>
      <SectionLink id={place[0]} onFollow={place[1]}>
        {name}
      </SectionLink>
      {text.slice(name.length)}
    </>
  );
}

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
            <span class="muted">
              {' '}
              Worst: <Offender of={one} />
            </span>
          </span>
        </li>
      ))}
    </ul>
  );
}
