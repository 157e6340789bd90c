import type { Network } from '../core/network.ts';
import { visitsOf } from '../core/presence.ts';
import { AIRTIME_USES, type EndpointRecord, type StepKind } from '../core/records.ts';
import { toSeconds } from '../core/time.ts';
import { CsvBytes } from './csv-bytes.ts';
import { csvCell } from './csv.ts';
import { recordsByFlow } from './flow-records.ts';
import type { Results } from './results.ts';
import { type Column, TimeSeries } from './time-series.ts';
import type { FileContent } from './write-atomically.ts';

/** The rows of one receiver or link: one for each bin. */
type Block = readonly [labels: readonly string[], columns: readonly (Column | undefined)[]];

function* seriesCsv(heading: string, { starts }: TimeSeries, blocks: Iterable<Block>): Iterable<Uint8Array> {
  yield Buffer.from(heading);
  const csv = new CsvBytes();
  for (const [labels, columns] of blocks) {
    const label = Buffer.from(`,${labels.map(csvCell).join(',')}`);
    for (let bin = 0; (bin = csv.addRows(bin, starts, label, columns)) < starts.length;) yield csv.take();
  }
  yield csv.take();
}

function receiversCsv({ network, records }: Results): Iterable<Uint8Array> {
  const series = new TimeSeries(network, records.time);
  const hasVisitors = network.flows.some(({ visits }) => visits !== undefined);
  function* blocks(): Iterable<Block> {
    for (const { flow, receivers } of recordsByFlow(network, records)) {
      for (const { node, record } of receivers) {
        const { level, throughput, packets, lost, lossRate, meanDelay } = series.receiver(record);
        const labels = [network.sessions[flow.session].name, network.nodes[node].name, network.nodes[flow.sender].name];
        const presence = hasVisitors ? [series.presence(visitsOf(flow, node))] : [];
        yield [labels, [level, throughput, packets, lost, lossRate, meanDelay, ...presence]];
      }
    }
  }
  const heading = 'time,session,host,sender,level,throughput,packets,lost,lossRate,meanDelay';
  return seriesCsv(`${heading}${hasVisitors ? ',presence' : ''}\n`, series, blocks());
}

const LINK_FIGURES = [
  'throughput',
  'meanQueue',
  'queueDrops',
  'channelLosses',
  'downDrops',
  'marked',
  'meanQueueDelay',
  'maxQueueDelay',
] as const;

function linksCsv({ network, records }: Results): Iterable<Uint8Array> {
  const series = new TimeSeries(network, records.time);
  function* blocks(): Iterable<Block> {
    for (const record of records.links) {
      if (record.series.length === 0) continue;
      const { from, to } = network.links[record.link];
      const columns = series.link(record);
      const labels = [network.nodes[from].name, network.nodes[to].name];
      yield [labels, LINK_FIGURES.map((figure) => columns[figure])];
    }
  }
  return seriesCsv(`time,from,to,${LINK_FIGURES.join(',')}\n`, series, blocks());
}

function cellsCsv({ network, records }: Results): Iterable<Uint8Array> {
  const series = new TimeSeries(network, records.time);
  const blocks = records.cells.map((record): Block => {
    const { airtime, airtimeOf, collisions } = series.cell(record);
    return [[network.cells[record.cell].name], [airtime, ...airtimeOf, collisions]];
  });
  const parts = AIRTIME_USES.map((use) => `airtimeOf.${use}`).join(',');
  return seriesCsv(`time,cell,airtime,${parts},collisions\n`, series, blocks);
}

/** Each end of each flow, with its session, host and peer. A multicast sender has no one peer. */
function* endpoints({ network, records }: Results): Iterable<[string, EndpointRecord]> {
  const label = (...cells: string[]): string => cells.map(csvCell).join(',');
  for (const { flow, sender, receivers } of recordsByFlow(network, records)) {
    const session = network.sessions[flow.session].name;
    const senderName = network.nodes[flow.sender].name;
    yield [label(session, senderName, flow.multicast ? '' : network.nodes[receivers[0].node].name), sender];
    for (const { node, record } of receivers) yield [label(session, network.nodes[node].name, senderName), record];
  }
}

/** The cells from `machine` on, or '' for a step that changes no state. */
function changeCells({ machine, source, target, event, guard, actions, active }: StepKind): string {
  const to = event === 'start' ? active.join(' ') : target;
  if (to === '' || to === source) return '';
  return [machine, source, to, event, guard, actions.join(' ')].map(csvCell).join(',');
}

function* transitionsCsv(results: Results): Iterable<string> {
  yield 'time,session,host,peer,machine,from,to,event,guard,actions\n';
  const known = new Map<string, string>();
  for (const [label, { steps }] of endpoints(results)) {
    const cells = steps.kindTexts.map((text) => {
      if (!known.has(text)) known.set(text, changeCells(JSON.parse(text)));
      return known.get(text);
    });
    const row = (kind: number, index: number): string =>
      cells[kind] ? `${toSeconds(steps.times[index])},${label},${cells[kind]}\n` : '';
    yield steps.kinds.map(row).join('');
  }
}

function* plotsCsv(results: Results): Iterable<string> {
  yield 'time,session,host,peer,plot,line,value\n';
  for (const [label, { plots }] of endpoints(results)) {
    for (const { plot, line, times, values } of plots) {
      const labels = `${label},${csvCell(plot)},${csvCell(line)}`;
      yield times.map((time, index) => `${toSeconds(time)},${labels},${values[index]}\n`).join('');
    }
  }
}

export const CELLS_FILE = 'cells.csv';

/** The files of a run on this network, each with its text in pieces. */
export function csvFiles({ cells }: Network): Readonly<Record<string, (results: Results) => FileContent>> {
  return {
    'receivers.csv': receiversCsv,
    'links.csv': linksCsv,
    ...(cells.length > 0 && { [CELLS_FILE]: cellsCsv }),
    'transitions.csv': transitionsCsv,
    'plots.csv': plotsCsv,
  };
}
