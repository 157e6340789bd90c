import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { LinkSummary } from '../../../results/summary.ts';
import { usePages } from '../controls/pager.tsx';
import { useSorting } from '../controls/sortable.tsx';
import { formatNumber, formatPercent } from '../format.ts';
import { Section } from '../section.tsx';
import { useView } from '../view.ts';
import { LinkCharts } from './link-charts.tsx';
import { linksByTrouble } from './link-order.ts';

const ROWS_PER_PAGE = 14;

const FIGURES = [
  { title: 'Load', field: 'utilization', format: (share: number) => formatPercent(share, 0), always: true },
  { title: 'Mean queue', field: 'meanQueue', format: (packets: number) => packets.toFixed(1), always: true },
  { title: 'Drops', field: 'queueDrops', format: formatNumber, always: true },
  { title: 'Channel', field: 'channelLosses', format: formatNumber, always: false },
  { title: 'Down', field: 'downDrops', format: formatNumber, always: false },
  { title: 'Marks', field: 'marked', format: formatNumber, always: false },
] as const satisfies readonly { field: keyof LinkSummary; [key: string]: unknown }[];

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
  const figures = FIGURES.filter(({ field, always }) => always || used.some((link) => links[link][field]));
  const [sorted, headings] = useSorting(matching, [
    { title: 'Link', key: (link) => link },
    ...figures.map(({ title, field }) => ({ title, class: 'number', key: (link: number) => links[link][field] })),
  ]);
  const [shown, pager, rewind] = usePages(sorted, ROWS_PER_PAGE);
  const search = used.length > ROWS_PER_PAGE && (
    <input
      type="search"
      aria-label="Find a link"
      placeholder="Find a link"
      onInput={({ currentTarget }) => {
        setQuery(currentTarget.value);
        rewind();
      }}
    />
  );
  const hint = 'Each direction that carried packets, the most congested first. Queues and losses are in packets.';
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
                  <tr class={link === picked ? 'selected' : ''} onClick={() => pickLink(link)}>
                    <td>
                      <button class="link ends">
                        <span>{links[link].from} →</span> <span>{links[link].to}</span>
                      </button>{' '}
                      <span class="muted">{links[link].name}</span>
                    </td>
                    {figures.map(({ field, format }) => figureCell(links[link][field], format))}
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
