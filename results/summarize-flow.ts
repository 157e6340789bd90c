import { messageOf, RunError } from '../core/errors.ts';
import type { Network, SessionSpec } from '../core/network.ts';
import type { Evaluation, Figures, FlowOutcome } from '../core/protocol.ts';
import type { LevelRecord } from '../core/records.ts';
import { SECOND, type Time, toSeconds } from '../core/time.ts';
import { sealValue } from '../core/value.ts';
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
export function summarizeFlow(
  network: Network,
  { flow, sender, receivers }: FlowRecords,
  time: Time,
  paths: PathCapacity,
): SummarizedFlow {
  const session = network.sessions[flow.session];
  const end = Math.min(time, flow.stop);
  const rate = (bytes: number, start: Time, stop = end): number | null => {
    const span = Math.min(end, stop) - Math.max(start, network.warmup);
    return span > 0 ? (8 * bytes * SECOND) / span : null;
  };
  const outcomes = receivers.map(({ node, start, record }) => ({
    host: network.nodes[node].name,
    start,
    stop: end,
    throughput: rate(record.reception.bytes, start) ?? 0,
    notes: record.notes,
    spareBandwidth: (at: Time) => paths.spare(flow, node, at),
  }));
  const outcome = {
    params: session.params,
    warmup: network.warmup,
    end,
    senderNotes: sender.notes,
    receivers: outcomes,
  };
  const { evaluation, levelRates } = askProtocol(session, outcome);
  const senderName = network.nodes[flow.sender].name;

  const summaries = receivers.map(({ node, start, stop, record }, index): ReceiverSummary => {
    const { packets, bytes, lost, lostTo, guesses, delay, longestGap, worstLoss } = record.reception;
    const throughput = rate(bytes, start, stop);
    const ifAnyWereDue = (share: number): number | null => (packets + lost > 0 ? share : null);
    const pathCapacity = paths.alone(flow, node, Math.min(end, stop) - 1);
    const bestLevel = levelRates && levelRates.findLastIndex((needed) => needed <= pathCapacity) + 1;
    return {
      session: session.name,
      host: outcomes[index].host,
      sender: senderName,
      packets,
      lost,
      lossRate: ifAnyWereDue(lost / (packets + lost)),
      lostTo,
      throughput,
      pathCapacity,
      meanDelay: packets === 0 ? null : toSeconds(delay / packets),
      longestGap: throughput === null ? null : toSeconds(longestGap),
      worstLoss: { 1: ifAnyWereDue(worstLoss[0]), 10: ifAnyWereDue(worstLoss[1]), 100: ifAnyWereDue(worstLoss[2]) },
      ...(record.levels && levelFigures(record.levels, bestLevel, start)),
      ...(guesses && { lossGuesses: guesses }),
      ...ownFigures({ ...record.figures, ...evaluation.receivers?.[index] }),
    };
  });

  const endpoints = [sender, ...receivers.map(({ record }) => record)];
  return {
    flow: {
      sender: senderName,
      ...(!flow.multicast && { receiver: outcomes[0].host }),
      sendingRate: rate(sender.bytes, flow.start),
      figures: { ...sender.figures, ...evaluation.flow },
    },
    receivers: summaries,
    controlPackets: endpoints.reduce((sum, { controlPackets }) => sum + controlPackets, 0),
    controlRate: rate(
      endpoints.reduce((sum, { controlBytes }) => sum + controlBytes, 0),
      flow.start,
    ),
  };
}

function askProtocol(
  { name, protocol, params }: SessionSpec,
  outcome: FlowOutcome<unknown>,
): { evaluation: Evaluation; levelRates: readonly number[] | undefined } {
  try {
    return {
      evaluation: sealValue(protocol.evaluate?.(outcome) ?? {}) as Evaluation,
      levelRates: protocol.levelRates?.(params),
    };
  } catch (cause) {
    throw new RunError(`${protocol.name} failed to evaluate the session "${name}": ${messageOf(cause)}`, { cause });
  }
}

function levelFigures(levels: LevelRecord, bestLevel: number | undefined, start: Time): Partial<ReceiverSummary> {
  const last = levels.changeLevels.at(-1) ?? 0;
  const level = longestHeld(levels.held) ?? last;
  const finalLevel = longestHeld(levels.heldInLastTenth) ?? (levels.changesOmitted === 0 ? last : level);
  if (bestLevel === undefined) return { level, finalLevel };
  const settledAt = bestLevel > 0 ? (levels.settledAt[bestLevel] ?? null) : null;
  return { level, finalLevel, bestLevel, convergenceTime: settledAt === null ? null : toSeconds(settledAt - start) };
}

function longestHeld(times: readonly Time[]): number | undefined {
  const longest = Math.max(...times);
  return longest > 0 ? times.indexOf(longest) : undefined;
}

function isMeasure(figure: unknown): figure is number | null {
  return typeof figure === 'number' || figure === null;
}

function ownFigures({ fairnessIndex, residualLoss, psnr, ...figures }: Figures): Partial<ReceiverSummary> {
  return {
    ...(isMeasure(fairnessIndex) && { fairnessIndex }),
    ...(isMeasure(residualLoss) && { residualLoss }),
    ...(isMeasure(psnr) && { psnr }),
    ...(Object.keys(figures).length > 0 && { figures }),
  };
}
