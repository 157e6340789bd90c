import { messageOf, RunError } from '../core/errors.ts';
import type { Network, SessionSpec, Visit } from '../core/network.ts';
import { visitsOf } from '../core/presence.ts';
import type { Evaluation, FlowOutcome, ReceiverOutcome } from '../core/protocol.ts';
import type { EndpointRecord, VisitRecord } from '../core/records.ts';
import { overlap, type Time } from '../core/time.ts';
import { sealValue } from '../core/value.ts';
import { BRIEF } from './attendance.ts';
import type { Part } from './combine.ts';
import type { FlowRecords } from './flow-records.ts';
import type { PathCapacity } from './path-capacity.ts';
import type { SpareBandwidth } from './spare-bandwidth.ts';

/** What the scenario knows of the paths, and the endpoints could not. */
export interface PathFacts {
  readonly capacity: PathCapacity;
  spare(): SpareBandwidth;
}

/** A protocol's own figures, for each visit and not yet finished. */
interface FlowFigures {
  readonly flow: readonly Part[];
  readonly receivers: readonly (readonly Part[])[];
  readonly levelRates: readonly number[] | undefined;
}

const visitRecords = (record: EndpointRecord): VisitRecord[] => [...(record.earlierVisits ?? []), record];

/** To a protocol's `evaluate`, each visit is a receiver of its own, and in unicast a flow of its own. */
export function evaluateFlow(
  network: Network,
  { flow, sender, receivers }: FlowRecords,
  end: Time,
  throughputs: readonly (number | null)[],
  paths: PathFacts,
): FlowFigures {
  const session = network.sessions[flow.session];
  const { warmup } = network;
  const visits = receivers.map(({ node, start: first, record }, index) => {
    const isVisitor = flow.visits?.has(node) ?? false;
    const spans = isVisitor ? visitsOf(flow, node) : [];
    return visitRecords(record).map(({ figures, notes }, visit) => {
      const [start, leaves]: Visit = spans[visit] ?? (isVisitor ? [end, end] : [first, end]);
      const stop = Math.min(leaves, end);
      const outcome: ReceiverOutcome = {
        host: network.nodes[node].name,
        start,
        stop,
        passedBy: isVisitor && stop - start <= BRIEF && paths.capacity.isLive(flow, node, [[start, stop]]),
        throughput: throughputs[index] ?? 0,
        notes,
        spareBandwidth: (at) => paths.spare().at(flow, node, at),
      };
      return { outcome, figures, measured: overlap(start, stop, warmup, end) };
    });
  });
  const all = visits.flat();
  const ofSender = visitRecords(sender).map(({ figures, notes }, visit, { length }): Part => {
    const audience = length > 1 ? all.slice(visit, visit + 1) : all;
    const outcomes = audience.map(({ outcome }) => outcome);
    const until = flow.multicast ? end : outcomes[0].stop;
    const evaluation = evaluate(session, {
      params: session.params,
      warmup,
      end: until,
      senderNotes: notes,
      receivers: outcomes,
    });
    for (const [index, own] of evaluation.receivers?.slice(0, audience.length).entries() ?? []) {
      audience[index].figures = { ...audience[index].figures, ...own };
    }
    const measured = flow.multicast ? overlap(flow.start, end, warmup, end) : audience[0].measured;
    return { figures: { ...figures, ...evaluation.flow }, measured };
  });
  return {
    flow: ofSender,
    receivers: visits,
    levelRates: asking(session, () => session.protocol.levelRates?.(session.params)),
  };
}

function evaluate(session: SessionSpec, outcome: FlowOutcome<unknown>): Evaluation {
  return asking(session, () => sealValue(session.protocol.evaluate?.(outcome) ?? {}) as Evaluation);
}

function asking<Answer>({ name, protocol }: SessionSpec, ask: () => Answer): Answer {
  try {
    return ask();
  } catch (cause) {
    throw new RunError(`${protocol.name} failed to evaluate the session "${name}": ${messageOf(cause)}`, { cause });
  }
}
