import type { EndpointRecord } from '../core/records.ts';
import { toSeconds } from '../core/time.ts';
import { csvCell, csvRow } from './csv.ts';
import { recordsByFlow } from './flow-records.ts';
import type { Results } from './results.ts';
import { type Column, TimeSeries } from './time-series.ts';

/** Six decimals are finer than any bin can measure, and keep the files small. */
function rounded(value: number): string {
  if ((value | 0) === value) return `${value | 0}`;
  return Number.isNaN(value) ? '' : `${Math.round(value * 1e6) / 1e6}`;
}

function rows(times: readonly string[], labels: readonly string[], columns: readonly (Column | undefined)[]): string {
  const label = `,${labels.map(csvCell).join(',')}`;
  let text = '';
  for (let bin = 0; bin < times.length; bin++) {
    let row = times[bin] + label;
    for (const column of columns) row += column === undefined ? ',' : `,${rounded(column[bin])}`;
    text += `${row}\n`;
  }
  return text;
}

function* receiversCsv({ network, records }: Results): Iterable<string> {
  yield 'time,session,host,sender,level,throughput,packets,lost,lossRate,meanDelay\n';
  const series = new TimeSeries(network, records.time);
  const times = Array.from(series.starts, String);
  for (const { flow, receivers } of recordsByFlow(network, records)) {
    for (const { node, record } of receivers) {
      const { level, throughput, packets, lost, lossRate, meanDelay } = series.receiver(record);
      const labels = [network.sessions[flow.session].name, network.nodes[node].name, network.nodes[flow.sender].name];
      yield rows(times, labels, [level, throughput, packets, lost, lossRate, meanDelay]);
    }
  }
}

function* linksCsv({ network, records }: Results): Iterable<string> {
  yield 'time,from,to,throughput,meanQueue,queueDrops,channelLosses,downDrops,marked\n';
  const series = new TimeSeries(network, records.time);
  const times = Array.from(series.starts, String);
  for (const record of records.links) {
    if (record.series.length === 0) continue;
    const { from, to } = network.links[record.link];
    const { throughput, meanQueue, queueDrops, channelLosses, downDrops, marked } = series.link(record);
    const labels = [network.nodes[from].name, network.nodes[to].name];
    yield rows(times, labels, [throughput, meanQueue, queueDrops, channelLosses, downDrops, marked]);
  }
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

function* transitionsCsv(results: Results): Iterable<string> {
  yield 'time,session,host,peer,machine,from,to,event,guard,actions\n';
  for (const [label, { steps }] of endpoints(results)) {
    let text = '';
    for (const { time, machine, source, target, event, guard, actions, active } of steps) {
      const to = event === 'start' ? active.join(' ') : target;
      if (to === '' || to === source) continue;
      text += `${toSeconds(time)},${label},${csvRow([machine, source, to, event, guard, actions.join(' ')])}`;
    }
    yield text;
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

/** Each file's text, in pieces. */
export const CSV_FILES: Readonly<Record<string, (results: Results) => Iterable<string>>> = {
  'receivers.csv': receiversCsv,
  'links.csv': linksCsv,
  'transitions.csv': transitionsCsv,
  'plots.csv': plotsCsv,
};
