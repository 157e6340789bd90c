import { constants, gzipSync } from 'node:zlib';
import { cellCapacities } from '../../core/cell-capacity.ts';
import { type LinkPhase, type Network, type SessionSpec } from '../../core/network.ts';
import { QUEUE_NAMES } from '../../core/queue-spec.ts';
import { toSeconds } from '../../core/time.ts';
import { recordsByFlow } from '../../results/flow-records.ts';
import type { Results } from '../../results/results.ts';
import { standingsOf } from '../../results/standings.ts';
import { airtimeShares } from '../../results/summarize-cell.ts';
import { describeMachine } from '../statechart/statechart.ts';
import type { PageCapacity, PageData, PageSession } from './page-data.ts';
import { levelChanges, PageEndpoints } from './page-endpoints.ts';
import { pagePictures } from './page-pictures.ts';
import { PageSeries } from './page-series.ts';
import { pageTree } from './page-tree.ts';

/** A smaller page is not worth the wait for its compression. */
const COMPRESS_FROM_BYTES = 2_000_000;

function pageSession(network: Network, { id, protocol, params }: SessionSpec): PageSession {
  const { receiver, sender } = (protocol.startsMachines?.(params) === false ? undefined : protocol.machines) ?? {};
  return {
    description: protocol.description,
    ofPrograms: network.sessions[id].onDemand === true,
    levelRates: protocol.levelRates?.(params) ?? [],
    plots: protocol.plots ?? {},
    machines: { receiver: receiver && describeMachine(receiver), sender: sender && describeMachine(sender) },
  };
}

function queueKindOf(phases: readonly LinkPhase[]): string {
  if (phases.length === 1) return QUEUE_NAMES[phases[0].queue.type];
  return [...new Set(phases.map(({ queue }) => QUEUE_NAMES[queue.type]))].join(', then ');
}

/** By their links' phases, which the links of a group share. */
function pageOutages({ links, duration }: Network): Map<readonly LinkPhase[], PageData['outages'][number]> {
  const failing = [...new Set(links.map(({ phases }) => phases))].filter((phases) => phases.some(({ up }) => !up));
  const spanOf = ({ start, end }: LinkPhase): [number, number] => [
    toSeconds(start),
    toSeconds(Math.min(end, duration)),
  ];
  return new Map(failing.map((phases) => [phases, phases.filter(({ up }) => !up).map(spanOf)]));
}

function pageData(results: Results, series: PageSeries): PageData {
  const { network, records, summary } = results;
  const endpoints = new PageEndpoints(series.writer, network.recording.briefLimit);
  const flows = recordsByFlow(network, records);
  const standings = standingsOf(results);
  const outages = pageOutages(network);
  const outageIndexes = new Map(Array.from(outages.keys(), (phases, index) => [phases, index]));
  const capacityOf = (phases: readonly LinkPhase[]): PageCapacity => ({
    bandwidth: phases[0].bandwidth,
    capacity: series.capacity(phases),
  });
  return {
    summary,
    duration: toSeconds(network.duration),
    interval: toSeconds(series.interval),
    seriesEnd: toSeconds(series.end),
    outages: [...outages.values()],
    events: network.events.map(({ at, description }) => ({ at: toSeconds(at), description })),
    nodes: network.nodes.map(({ name, group, role, place }) => ({ name, group, role, place })),
    links: network.links.map((link) => ({
      from: link.from,
      to: link.to,
      cell: link.cell,
      bandwidth: link.phases[0].bandwidth,
      delay: toSeconds(link.phases[0].delay),
      queueLimit: link.phases[0].queue.limit < Infinity ? link.phases[0].queue.limit : null,
      queueKind: queueKindOf(link.phases),
      capacity: series.capacity(link.phases),
      outages: outageIndexes.get(link.phases),
      ...series.link(records.links[link.id]),
    })),
    cells: network.cells.map(({ id, group, accessPoint, multicast, phases }) => ({
      group,
      accessPoint,
      broadcast: multicast === 'broadcast' ? capacityOf(phases) : undefined,
      ...airtimeShares(network, records.cells[id], records.time),
      ...series.cell(records.cells[id]),
    })),
    sessions: network.sessions.map((session) => pageSession(network, session)),
    flows: flows.map(({ flow, sender }) => ({
      session: flow.session,
      multicast: flow.multicast,
      hasVisitors: flow.visits !== undefined,
      stop: toSeconds(flow.stop),
      ...pageTree(network, flow),
      cells: Object.fromEntries(
        Array.from(cellCapacities(network, flow), ([cell, phases]) => [cell, capacityOf(phases)]),
      ),
      sender: {
        node: flow.sender,
        start: toSeconds(flow.start),
        rate: series.sender(sender),
        ...endpoints.describe(sender),
      },
    })),
    receivers: flows
      .toSorted((a, b) => a.flow.session - b.flow.session)
      .flatMap(({ flow, receivers }) =>
        receivers.map(({ node, start, stop, record }) => ({
          node,
          flow: flow.id,
          start: toSeconds(start),
          stop: toSeconds(stop),
          levelChanges: levelChanges(record.levels),
          ...series.receiver(record, start, stop, flow.visits?.get(node)),
          ...endpoints.describe(record),
        })),
      )
      .map((receiver, index) => {
        const { endLevel, neverCame, passedBy } = standings[index];
        return Object.assign(receiver, { endLevel, neverCame, passedBy });
      }),
    stepKinds: endpoints.stepKinds,
    ...pagePictures(results),
  };
}

/** All that the page shows, as gzip in base64: no name of a user's can then be taken for markup. */
export function packResults(results: Results): string {
  const series = new PageSeries(results.network, results.records.time);
  const bytes = series.writer.finish(JSON.stringify(pageData(results, series)));
  const level = bytes.length < COMPRESS_FROM_BYTES ? constants.Z_NO_COMPRESSION : constants.Z_BEST_SPEED;
  return gzipSync(bytes, { level, chunkSize: 2 * COMPRESS_FROM_BYTES }).toString('base64');
}
