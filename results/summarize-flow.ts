import type { Percentiles } from '../core/histogram.ts';
import type { Network } from '../core/network.ts';
import { timePresent, visitsOf } from '../core/presence.ts';
import type { Figures } from '../core/protocol.ts';
import type { LevelRecord } from '../core/records.ts';
import { overlap, SECOND, type Time, toSeconds } from '../core/time.ts';
import { evaluateFlow } from './evaluate-flow.ts';
import type { FlowRecords } from './flow-records.ts';
import type { PathCapacity } from './path-capacity.ts';
import type { FlowSummary, ReceiverSummary } from './summary.ts';

export interface SummarizedFlow {
  readonly flow: FlowSummary;
  readonly receivers: readonly ReceiverSummary[];
  readonly controlPackets: number;
  readonly controlRate: number | null;
}

/** `time` is how far the run got. Each rate is over the part of the measured time in which its host was active. */
export function summarizeFlow(network: Network, records: FlowRecords, time: Time, paths: PathCapacity): SummarizedFlow {
  const { flow, sender, receivers } = records;
  const { warmup } = network;
  const end = Math.min(time, flow.stop);
  const rate = (bytes: number, span: Time): number | null => (span > 0 ? (8 * bytes * SECOND) / span : null);
  const visits = receivers.map(({ node }) =>
    visitsOf(flow, node).filter(([start, stop]) => overlap(start, stop, warmup, end) > 0),
  );
  const activeTimes = visits.map((own) => timePresent(own, warmup, end));
  const throughputs = receivers.map(({ record }, index) => rate(record.reception.bytes, activeTimes[index]));
  const own = evaluateFlow(network, records, end, throughputs, paths);

  const senderName = network.nodes[flow.sender].name;
  const summaries = receivers.map(({ node, stop, record }, index): ReceiverSummary => {
    const { packets, lost, lostTo, guesses, delay, longestGap, joinTime, worstLoss } = record.reception;
    const throughput = throughputs[index];
    const ifAnyWereDue = (share: number): number | null => (packets + lost > 0 ? share : null);
    const pathCapacity = paths.alone(flow, node, Math.min(end, stop) - 1);
    const bestLevel = own.levelRates && own.levelRates.findLastIndex((needed) => needed <= pathCapacity) + 1;
    return {
      session: network.sessions[flow.session].name,
      host: network.nodes[node].name,
      sender: senderName,
      packets,
      lost,
      lossRate: ifAnyWereDue(lost / (packets + lost)),
      lostTo,
      throughput,
      pathCapacity,
      meanDelay: packets === 0 ? null : toSeconds(delay / packets),
      delay: delaysInSeconds(record.delays),
      longestGap: throughput === null ? null : toSeconds(longestGap),
      worstLoss: { 1: ifAnyWereDue(worstLoss[0]), 10: ifAnyWereDue(worstLoss[1]), 100: ifAnyWereDue(worstLoss[2]) },
      visits: visits[index].length,
      activeTime: toSeconds(activeTimes[index]),
      joinTime: joinTime === null || throughput === null ? null : toSeconds(joinTime),
      ...(record.levels && levelFigures(record.levels, bestLevel)),
      ...(guesses && { lossGuesses: guesses }),
      ...ownFigures(own.receivers[index]),
    };
  });

  const endpoints = [sender, ...receivers.map(({ record }) => record)];
  // A unicast sender's pauses count, so that a session's rate is the sum of its flows'.
  const sendingTime = end - Math.max(flow.start, warmup);
  return {
    flow: {
      sender: senderName,
      ...(!flow.multicast && { receiver: summaries[0].host }),
      sendingRate: rate(sender.bytes, sendingTime),
      figures: own.flow,
    },
    receivers: summaries,
    controlPackets: endpoints.reduce((sum, { controlPackets }) => sum + controlPackets, 0),
    controlRate: rate(
      endpoints.reduce((sum, { controlBytes }) => sum + controlBytes, 0),
      sendingTime,
    ),
  };
}

function delaysInSeconds(delays: Percentiles | null): ReceiverSummary['delay'] {
  if (delays === null) return { p50: null, p95: null, p99: null, max: null };
  return {
    p50: toSeconds(delays.p50),
    p95: toSeconds(delays.p95),
    p99: toSeconds(delays.p99),
    max: toSeconds(delays.max),
  };
}

function levelFigures(
  levels: LevelRecord,
  bestLevel: number | undefined,
): Pick<ReceiverSummary, 'levelChanges' | 'level' | 'finalLevel' | 'bestLevel' | 'convergenceTime'> {
  const last = levels.changeLevels.findLast((level) => level > 0) ?? 0;
  const level = longestHeld(levels.held) ?? last;
  const finalLevel = longestHeld(levels.heldInLastTenth) ?? (levels.changesOmitted === 0 ? last : level);
  const levelChanges = levels.changes;
  if (bestLevel === undefined) return { levelChanges, level, finalLevel };
  const wait = bestLevel > 0 ? (levels.settledAfter[bestLevel] ?? null) : null;
  return { levelChanges, level, finalLevel, bestLevel, convergenceTime: wait === null ? null : toSeconds(wait) };
}

function longestHeld(times: readonly Time[]): number | undefined {
  const longest = Math.max(...times);
  return longest > 0 ? times.indexOf(longest) : undefined;
}

function isMeasure(figure: unknown): figure is number | null {
  return typeof figure === 'number' || figure === null;
}

function ownFigures({
  fairnessIndex,
  residualLoss,
  psnr,
  ...figures
}: Figures): Pick<ReceiverSummary, 'fairnessIndex' | 'residualLoss' | 'psnr' | 'figures'> {
  return {
    ...(isMeasure(fairnessIndex) && { fairnessIndex }),
    ...(isMeasure(residualLoss) && { residualLoss }),
    ...(isMeasure(psnr) && { psnr }),
    ...(Object.keys(figures).length > 0 && { figures }),
  };
}
