import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { LAG_WORTH_TELLING_SECONDS } from '../../../core/gateway.ts';
import { rewind } from '../controls/pager.tsx';
import { countOf, formatNumber, formatValue } from '../format.ts';
import { MomentText } from '../inspector/bad-moment-list.tsx';
import { badMomentsOf } from '../model/bad-moments.ts';
import { groupReceivers } from '../model/groups.ts';
import type { Run } from '../model/run.ts';
import { bringIntoSight, goToSection, useAddress } from '../address.ts';
import { useView } from '../view.ts';
import { Expectations } from './expectations.tsx';
import { headline } from './headline.ts';
import { barScaleEnd, type OutcomeRow, outcomeRow } from './outcome-row.ts';
import { OutcomeTable } from './outcome-table.tsx';
import { worstOff } from './standstills.ts';

const MOST_GROUPS = 12;
const DIGEST_DIGITS = 12;

function Facts({ run, isLive }: { run: Run; isLive: boolean }): VNode {
  const { summary, duration } = run.data;
  const protocols = [...new Set(summary.sessions.map(({ protocol }) => protocol))];
  const hosts = new Set(run.audience.map(({ node }) => node)).size;
  const brief = run.receivers.filter(({ neverCame }) => !neverCame).length - run.audience.length;
  return (
    <p class="facts">
      {protocols.length > 0 && <span>{protocols.join(', ')}</span>}
      <span>
        {countOf(run.audience.length, 'receiver')}
        {hosts < run.audience.length && ` on ${countOf(hosts, 'host')}`}
        {brief > 0 && `, without ${formatNumber(brief)} that stayed for 1 s or less`}
      </span>
      <span>
        {formatValue(duration, 's')}
        {summary.warmup > 0 && `, measured from ${formatValue(summary.warmup, 's')}`}
      </span>
      <span>seed {summary.seed}</span>
      {!isLive && (
        <span>
          digest <code title={summary.digest}>{summary.digest.slice(0, DIGEST_DIGITS)}</code>
        </span>
      )}
      {!isLive && !summary.complete && <b class="warn">Cut short at {formatValue(run.now, 's')}</b>}
      {!summary.repeatable && (
        <b class="warn">An outside program took part or a plug-in broke a rule, so this run cannot be repeated</b>
      )}
      {!summary.repeatable && summary.run.lagSeconds >= LAG_WORTH_TELLING_SECONDS && (
        <b class="warn">The machine fell behind by up to {formatValue(summary.run.lagSeconds, 's')}</b>
      )}
    </p>
  );
}

function WorstMoment({ run }: { run: Run }): VNode | null {
  const [receiver, moment] = useMemo(() => {
    const worst = worstOff(run);
    return [worst, worst && badMomentsOf(run, worst).find(({ to }) => to > run.data.summary.warmup)];
  }, [run]);
  if (!receiver || !moment) return null;
  return (
    <p class="worst-moment">
      Worst for {run.describe(receiver)}: <MomentText receiver={receiver} moment={moment} />
    </p>
  );
}

/** The answer: what each receiver got, beside what its path could carry. */
export function Outcome(): VNode {
  const { run, receiver, pickReceiver, isLive } = useView();
  const [opened, setOpened] = useAddress('group', 'step');
  const [rows, groups] = useMemo(
    () => [
      run.receivers.map((one) => outcomeRow(run, run.describe(one), [one])),
      groupReceivers(run, run.audience, MOST_GROUPS).map(({ label, members }) => outcomeRow(run, label, members)),
    ],
    [run],
  );
  const [verdict, detail] = useMemo(() => headline(run), [run]);
  const end = useMemo(() => barScaleEnd(rows), [rows]);
  const group = groups.find(({ label }) => label === opened);
  const members = useMemo(() => group?.members.map(({ index }) => rows[index]), [group]);
  const pick = ({ label, members: [first, second] }: OutcomeRow): void => {
    if (second !== undefined) {
      setOpened(label === opened ? undefined : label);
      rewind('members');
      return bringIntoSight('members');
    }
    pickReceiver(first.index);
    goToSection('inspector');
  };
  const isSelected = (row: OutcomeRow): boolean =>
    row.members.length > 1 ? row === group : row.members[0] === receiver;
  const { expectations, complete } = run.data.summary;
  const hasGroups = groups.length < run.audience.length;
  const table = { end, isSelected, onPick: pick };
  return (
    <section class="hero" id="outcome" tabIndex={-1} aria-label="Outcome">
      <h1>{run.data.summary.name}</h1>
      <p class="lede">
        {verdict} <span class="muted">{detail}</span>
      </p>
      <WorstMoment run={run} />
      <Facts run={run} isLive={isLive} />
      {expectations && <Expectations all={expectations} isFinal={complete} />}
      {rows.length > 0 && <OutcomeTable list="outcome" title="What each receiver got" rows={groups} {...table} />}
      {hasGroups && !group && (
        <p class="hint">
          A group’s figures are medians, but for the longest gap and for counts, which are totals. Its capacity is that
          of a member with about the median throughput. A count such as “3 of 5” says how many members have the figure.
          Pick a group to list its receivers.
        </p>
      )}
      {members && (
        <OutcomeTable list="members" key={opened} title={`Receivers of ${opened}`} rows={members} {...table} />
      )}
    </section>
  );
}
