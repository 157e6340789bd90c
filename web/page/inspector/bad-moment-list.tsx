import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { SectionLink } from '../controls/section-link.tsx';
import { formatInstant, formatValue } from '../format.ts';
import { type BadMoment, badMomentsOf } from '../model/bad-moments.ts';
import { causeOf } from '../model/cause.ts';
import type { Receiver } from '../model/run.ts';
import { useTimeline } from '../timeline.tsx';
import { useView } from '../view.ts';

const MOST_LISTED = 3;
/** A receiver acts on a loss a little after it. */
const AFTERMATH_SECONDS = 1.5;
const WORDS = { stall: 'stalled', freeze: 'frozen', outage: 'cut off' };

/** What a viewer met, and a link to the link that caused it. Each moves the cursor there. */
export function MomentText({ receiver, moment }: { receiver: Receiver; moment: BadMoment }): VNode {
  const { run, pickReceiver, pickLink } = useView();
  const { scrub } = useTimeline();
  const cause = useMemo(() => causeOf(run, receiver, moment), [moment]);
  const { kind, from, to, peak } = moment;
  const goThere = (): void => {
    pickReceiver(receiver.index);
    scrub((from + to) / 2);
  };
  const what =
    kind === 'loss'
      ? `up to ${formatValue(peak, 'fraction')} loss for ${formatValue(to - from, 's')}`
      : `${WORDS[kind]} for ${formatValue(to - from, 's')}`;
  return (
    <>
      <SectionLink id="inspector" onFollow={goThere}>
        {what}, from {formatInstant(from, 1)}
      </SectionLink>
      {cause ? (
        <>
          , when{' '}
          <SectionLink
            id="links"
            onFollow={() => {
              goThere();
              pickLink(cause.link);
            }}
          >
            {run.linkName(cause.link)}
          </SectionLink>{' '}
          {cause.did}.
        </>
      ) : (
        '; no link of its path was full, down or losing packets.'
      )}
    </>
  );
}

/** A receiver's worst moments, and the one at the cursor. */
export function BadMomentList({ receiver }: { receiver: Receiver }): VNode | null {
  const { run } = useView();
  const { cursor } = useTimeline();
  const moments = useMemo(() => badMomentsOf(run, receiver), [receiver]);
  if (moments.length === 0) return null;
  const current = [0, AFTERMATH_SECONDS]
    .map((margin) => moments.find(({ from, to }) => from <= cursor && cursor <= to + margin))
    .find(Boolean);
  return (
    <dl class="bad-moments" aria-label="Bad moments">
      <dt>At the cursor</dt>
      <dd class="at-cursor">
        {current ? <MomentText receiver={receiver} moment={current} /> : <span class="muted">no stall or loss</span>}
      </dd>
      <dt>{moments.length > MOST_LISTED ? `Worst of ${moments.length}` : 'In the run'}</dt>
      {moments.slice(0, MOST_LISTED).map((moment) => (
        <dd>
          <MomentText receiver={receiver} moment={moment} />
        </dd>
      ))}
    </dl>
  );
}
