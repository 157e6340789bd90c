import { messageOf, RunError } from '../core/errors.ts';
import type { Network, SessionSpec } from '../core/network.ts';
import { type Visit, visitsOf } from '../core/presence.ts';
import type { Evaluation, Figures, FlowOutcome, ReceiverOutcome } from '../core/protocol.ts';
import type { EndpointRecord, VisitRecord } from '../core/records.ts';
import { overlap, type Time } from '../core/time.ts';
import { sealValue } from '../core/value.ts';
import type { FlowRecords } from './flow-records.ts';
import { overVisits, type VisitFigures } from './over-visits.ts';
import type { PathCapacity } from './path-capacity.ts';

interface FlowFigures {
  readonly flow: Figures;
  readonly receivers: readonly Figures[];
  readonly levelRates: readonly number[] | undefined;
}

const visitRecords = (record: EndpointRecord): VisitRecord[] => [...(record.earlierVisits ?? []), record];

/** A protocol's own figures. To its `evaluate`, each visit is a receiver of its own, and in unicast a flow of its own. */
export function evaluateFlow(
  network: Network,
  { flow, sender, receivers }: FlowRecords,
  end: Time,
  throughputs: readonly (number | null)[],
  paths: PathCapacity,
): FlowFigures {
  const session = network.sessions[flow.session];
  const { warmup } = network;
  const visits = receivers.map(({ node, start: first, record }, index) => {
    const spans = flow.visits?.has(node) ? visitsOf(flow, node) : [];
    return visitRecords(record).map(({ figures, notes }, visit) => {
      const [start, stop]: Visit = spans[visit] ?? [first, end];
      const outcome: ReceiverOutcome = {
        host: network.nodes[node].name,
        start,
        stop: Math.min(stop, end),
        throughput: throughputs[index] ?? 0,
        notes,
        spareBandwidth: (at) => paths.spare(flow, node, at),
      };
      return { outcome, figures, measured: overlap(start, stop, warmup, end) };
    });
  });
  const all = visits.flat();
  const ofSender = visitRecords(sender).map(({ figures, notes }, visit, { length }): VisitFigures => {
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
    return { figures: { ...figures, ...evaluation.flow }, measured: audience[0]?.measured ?? 0 };
  });
  const kinds = session.protocol.figureKinds;
  return {
    flow: overVisits(ofSender, kinds?.session),
    receivers: visits.map((own) => (own.length === 1 ? own[0].figures : overVisits(own, kinds?.receiver))),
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
