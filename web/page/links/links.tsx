import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { type Descriptor, readerOf } from '../../../core/descriptor.ts';
import { SUMMARY_FIGURES } from '../../../core/summary-figures.ts';
import { bringIntoSight } from '../address.ts';
import { rewind, usePages } from '../controls/pager.tsx';
import { useSorting } from '../controls/sortable.tsx';
import { formatNumber, formatPercent, formatValue } from '../format.ts';
import { Section } from '../section.tsx';
import { useView } from '../view.ts';
import { LinkCharts } from './link-charts.tsx';
import { linksByTrouble } from './link-order.ts';

const ROWS_PER_PAGE = 14;

/** The other columns are left out if no link has any. */
const ALWAYS_SHOWN = ['utilization', 'meanQueue', 'queueDelay.mean', 'queueDrops'];

function formatOf({ kind, unit }: Descriptor): (value: number) => string {
  if (kind === 'count') return formatNumber;
  if (kind === 'number') return (value) => value.toFixed(1);
  if (kind === 'fraction') return (share) => formatPercent(share, 0);
  return (value) => (value === 0 ? '0' : formatValue(value, unit));
}

const FIGURES = SUMMARY_FIGURES.links
  .filter(({ shown }) => shown === 'everywhere')
  .map((one) => {
    const read = readerOf(one.name);
    const of = (link: object): number | null => read(link) ?? null;
    return { name: one.name, title: one.heading ?? one.label, of, format: formatOf(one) };
  });

function figureCell(value: number | null, format: (value: number) => string): VNode {
  const text = value === null ? '–' : format(value);
  return <td class={parseFloat(text) > 0 ? 'number' : 'number muted'}>{text}</td>;
}

/** Queues, drops by cause and marks: all links in a table, and the picked one over time. */
export function Links(): VNode {
  const { run, link: picked, pickLink } = useView();
  const { links } = run.data.summary;
  const [query, setQuery] = useState('');
  const used = useMemo(() => linksByTrouble(run), [run]);
  const matching = useMemo(() => {
    const wanted = query.trim().toLowerCase();
    return used.filter((link) => `${run.linkName(link)} ${links[link].name ?? ''}`.toLowerCase().includes(wanted));
  }, [used, query]);
  const figures = FIGURES.filter(({ name, of }) => ALWAYS_SHOWN.includes(name) || used.some((link) => of(links[link])));
  const [sorted, headings] = useSorting('links', matching, [
    { title: 'Link', key: (link) => link },
    ...figures.map(({ title, of }) => ({ title, class: 'number', key: (link: number) => of(links[link]) })),
  ]);
  const [shown, pager] = usePages('links', sorted, ROWS_PER_PAGE);
  const search = used.length > ROWS_PER_PAGE && (
    <input
      type="search"
      aria-label="Find a link"
      placeholder="Find a link"
      onInput={({ currentTarget }) => {
        setQuery(currentTarget.value);
        rewind('links');
      }}
    />
  );
  const show = (link: number): void => {
    pickLink(link);
    bringIntoSight('link-charts');
  };
  const hint =
    'Each direction that carried packets, the most congested first. The charts start at the worst link of the picked receiver’s path. Queues and losses are in packets, and a delay is the wait in the queue.';
  return (
    <Section id="links" title="Queues and drops" hint={hint} controls={search}>
      <div class="chart-grid">
        <div>
          <div class="scrolls">
            <table class="link-table">
              <thead>
                <tr>{headings}</tr>
              </thead>
              <tbody>
                {shown.map((link) => (
                  <tr class={link === picked ? 'selected' : ''} onClick={() => show(link)}>
                    <td>
                      <button class="link ends">
                        <span>{links[link].from} →</span> <span>{links[link].to}</span>
                      </button>{' '}
                      <span class="muted">{links[link].name}</span>
                    </td>
                    {figures.map(({ of, format }) => figureCell(of(links[link]), format))}
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
          {shown.length === 0 && <p class="hint">No link {query === '' ? 'has been measured yet' : 'matches'}.</p>}
          {pager}
        </div>
        {picked < links.length && <LinkCharts run={run} link={picked} />}
      </div>
    </Section>
  );
}
