import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Combination, Descriptor } from '../../core/descriptor.ts';
import type { Figure } from '../../core/protocol.ts';
import type { LossGuesses } from '../../core/records.ts';
import type { SessionSummary } from '../../results/summary.ts';
import type { PageEndpoint } from '../data/page-data.ts';
import { type ChartContent, TimeChart } from './chart/time-chart.tsx';
import { formatNumber, formatValue } from './format.ts';
import { protocolCharts } from './inspector/endpoint-charts.ts';
import { sideBySide } from './inspector/side-by-side.ts';
import { standstillsOf } from './model/bad-moments.ts';
import type { Receiver } from './model/run.ts';
import { Section } from './section.tsx';
import { useView } from './view.ts';

/** Longer lists are data for a program, and stay in summary.json. */
const LONGEST_LIST = 12;

function figureRows(name: string, figure: Figure | undefined, descriptors: readonly Descriptor[]): string[][] {
  const unit = descriptors.find((one) => one.name === name)?.unit ?? '';
  const text = (one: Figure): string => (typeof one === 'number' ? formatValue(one, unit) : String(one ?? '–'));
  if (figure === undefined) return [];
  if (typeof figure !== 'object' || figure === null) return [[name, text(figure)]];
  if (!Array.isArray(figure)) {
    return Object.entries(figure).flatMap(([key, inner]) =>
      figureRows(name === '' ? key : `${name}.${key}`, inner, descriptors),
    );
  }
  const isShort = figure.length <= LONGEST_LIST && figure.every((one) => typeof one !== 'object');
  return isShort ? [[name, figure.map(text).join('; ') || '–']] : [];
}

const COMBINED: Readonly<Record<Combination, string>> = {
  sum: 'sum',
  max: 'highest',
  mean: 'mean',
  pooled: 'mean',
  last: 'latest',
};

/** With several flows, each says how they were combined, and how many of them have it. */
function sessionFigureRows({ figures, flows }: SessionSummary, descriptors: readonly Descriptor[]): string[][] {
  return figureRows('', figures, descriptors).map(([name, text]) => {
    const counted = flows?.filter((flow) => typeof flow.figures[name] === 'number').length;
    if (flows === undefined || !counted) return [name, text];
    const part = counted < flows.length ? `${formatNumber(counted)} of ` : '';
    const how = COMBINED[descriptors.find((one) => one.name === name)?.combine ?? 'mean'];
    return [name, `${text} (${how} of ${part}${formatNumber(flows.length)} flows)`];
  });
}

interface FigureListProps {
  readonly title: string;
  readonly rows: readonly string[][];
  /** The protocol's own, by their names in summary.json. */
  readonly figures: readonly string[][];
  readonly descriptors: readonly Descriptor[] | undefined;
}

function FigureList({ title, rows, figures, descriptors }: FigureListProps): VNode {
  const labelOf = (name: string): VNode => {
    const descriptor = descriptors?.find((one) => one.name === name);
    return descriptor ? <span title={`${name} in summary.json`}>{descriptor.label}</span> : <code>{name}</code>;
  };
  return (
    <div>
      <h3>{title}</h3>
      <dl class="figure-list">
        {[...rows, ...figures].map(([name, value], index) => (
          <div>
            <dt>{index < rows.length ? name : labelOf(name)}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
    </div>
  );
}

/** The classifier's confusion matrix, as the share of each true cause that it named rightly. */
function guessRows({ congestion, wireless }: LossGuesses): string[][] {
  const share = (right: number, wrong: number): string => formatValue(right / (right + wrong), 'fraction');
  return [
    ['Queue drops taken for congestion', share(congestion.queue, wireless.queue)],
    ['Channel losses taken for wireless', share(wireless.channel, congestion.channel)],
  ];
}

/** What the picked receiver's protocol plots and counts, at both ends. */
export function ProtocolPlots({ receiver }: { receiver: Receiver }): VNode {
  const { run, other } = useView();
  const session = run.data.sessions[receiver.session];
  const summary = run.data.summary.sessions[receiver.session];
  const descriptors = run.data.summary.descriptors?.[summary.protocol];
  const charts = useMemo(() => {
    const ends = [
      (one: Receiver): PageEndpoint => run.data.flows[one.flow].sender,
      (one: Receiver): PageEndpoint => one,
    ];
    return ends.flatMap((endOf) => {
      const chartsOf = (one: Receiver): ChartContent[] => protocolCharts(run, run.data.flows[one.flow], endOf(one));
      const both = other && endOf(other) !== endOf(receiver) ? [receiver, other] : [receiver];
      const hosts = [...new Set(both.map((one) => run.data.nodes[endOf(one).node].name))].join(' and ');
      const spans = endOf(receiver) === receiver ? standstillsOf(run, receiver) : [];
      const own =
        both.length > 1
          ? sideBySide(...both.map((one) => [run.describe(one), chartsOf(one)] as const))
          : chartsOf(receiver);
      return own.map((chart) => ({ ...chart, spans, title: `${chart.title}, at ${hosts}` }));
    });
  }, [receiver, other]);
  const { worstLoss, longestGap, lostTo, lossGuesses, fairnessIndex, routeChanges, figures } = receiver.summary;
  const measured = run.receivers.filter(
    (one) => one.session === receiver.session && one.summary.throughput !== null,
  ).length;
  const among =
    measured > 0 && measured < summary.receivers
      ? ` (${formatNumber(measured)} of ${formatNumber(summary.receivers)} receivers)`
      : '';
  const sessionRows = [
    ['Sending rate', formatValue(summary.sendingRate, 'bps')],
    ['Control traffic', formatValue(summary.controlRate, 'bps')],
    ['Jain’s index', formatValue(summary.jainIndex, '') + among],
  ];
  const receiverRows = [
    [
      'Worst loss in 1, 10, 100 s',
      Object.values(worstLoss)
        .map((loss) => formatValue(loss, 'fraction'))
        .join(', '),
    ],
    ['Longest gap', formatValue(longestGap, 's')],
    ['Lost to queues', formatNumber(lostTo.queue)],
    ['Lost to channels', formatNumber(lostTo.channel)],
    ['Lost to outages', formatNumber(lostTo.down)],
    ...(routeChanges ? [['Route changes', formatNumber(routeChanges)]] : []),
    ...(lossGuesses ? guessRows(lossGuesses) : []),
    ...(fairnessIndex === undefined ? [] : [['Fairness index', formatValue(fairnessIndex, '')]]),
  ];
  const lacksPlots = !receiver.detailed && Object.keys(session.plots).length > 0;
  return (
    <Section id="protocol" title={`Protocol: ${summary.protocol}`} hint={session.description}>
      {lacksPlots && (
        <p class="note spaced">{receiver.name} is not recorded in detail, so its own plots are missing.</p>
      )}
      <div class="chart-grid fills spaced">
        {charts.map((chart) => (
          <TimeChart key={chart.title} {...chart} height={170} />
        ))}
      </div>
      <div class="chart-grid">
        <FigureList
          title={`Session ${summary.name}`}
          rows={sessionRows}
          descriptors={descriptors?.session}
          figures={sessionFigureRows(summary, descriptors?.session ?? [])}
        />
        <FigureList
          title={`Receiver ${receiver.name}`}
          rows={receiverRows}
          descriptors={descriptors?.receiver}
          figures={figureRows('', figures, descriptors?.receiver ?? [])}
        />
      </div>
    </Section>
  );
}
