import type { Evaluation, Figures, FlowOutcome } from '../../core/protocol.ts';
import { toSeconds } from '../../core/time.ts';
import { allocateRates, fairnessIndex, meanFairness, operatingPoints } from './allocate-rates.ts';
import { BANDWIDTH_REPORT_BYTES } from './messages.ts';
import type { WhalmParams } from './params.ts';
import { readingAt, type Samples } from './sampler.ts';
import type { ReceiverNotes } from './whalm-receiver.ts';
import type { SenderReading } from './whalm-sender.ts';

/** The sender's state at one instant, and each receiver's bandwidth: undefined before its start, null without data. */
interface Instant extends SenderReading {
  readonly bandwidths: readonly (number | null | undefined)[];
}

function mean(values: readonly number[]): number | null {
  return values.length === 0 ? null : values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** The sender starts first, so its samples are the sparsest, and every receiver has them too. */
function sharedInstants(
  sender: Samples<SenderReading> | null,
  receivers: readonly (ReceiverNotes | null)[],
): Instant[] {
  if (sender === null) return [];
  return sender.readings.map((reading, index) => {
    const tick = sender.first + index * sender.stride;
    return {
      ...reading,
      bandwidths: receivers.map((notes) => (notes ? readingAt(notes.bandwidths, tick) : undefined)),
    };
  });
}

function sessionFigures(instants: readonly Instant[], params: WhalmParams): Figures {
  const points = operatingPoints(params);
  const sizes = instants.flatMap(({ sessionSize, bandwidths }) => {
    const size = bandwidths.filter((bandwidth) => bandwidth !== undefined).length;
    return size === 0 ? [] : [{ size, estimate: sessionSize }];
  });
  const scores = instants.flatMap(({ rates, bandwidths }) => {
    const known = bandwidths.filter((bandwidth) => typeof bandwidth === 'number');
    if (known.length === 0) return [];
    const optimal = meanFairness(allocateRates(points, known, params.maxLayers), known);
    return [{ actual: meanFairness(rates, known), optimal }];
  });
  // Equation 13. Rates that shut out the slowest receiver can beat the optimum, which may not; that earns nothing.
  const accuracies = scores.flatMap(({ actual, optimal }) => (optimal === 0 ? [] : [Math.min(1, actual / optimal)]));
  return {
    fairnessIndex: mean(scores.map(({ actual }) => actual)),
    optimalFairnessIndex: mean(scores.map(({ optimal }) => optimal)),
    accuracy: mean(accuracies),
    accuracyCoverage: sizes.length === 0 ? null : accuracies.length / sizes.length,
    sessionSize: mean(sizes.map(({ size }) => size)),
    estimatedSessionSize: mean(sizes.map(({ estimate }) => estimate)),
    sessionSizeError: mean(sizes.map(({ estimate, size }) => Math.abs(estimate - size) / size)),
  };
}

function receiverFigures(instants: readonly Instant[], receiver: number): Figures {
  const seen = instants.flatMap(({ rates, bandwidths }) => {
    const bandwidth = bandwidths[receiver];
    return typeof bandwidth !== 'number' ? [] : [{ bandwidth, fairness: fairnessIndex(rates, bandwidth) }];
  });
  return {
    fairnessIndex: { total: seen.reduce((sum, { fairness }) => sum + fairness, 0), count: seen.length },
    expectedBandwidth: { total: seen.reduce((sum, { bandwidth }) => sum + bandwidth, 0), count: seen.length },
  };
}

/** Section 6: the sender's rates against those that it would choose if it knew every receiver's bandwidth at once. */
export function evaluateSession(outcome: FlowOutcome<WhalmParams>): Evaluation {
  const { params, receivers, warmup, end } = outcome;
  const notes = receivers.map((receiver) => receiver.notes as ReceiverNotes | null);
  const instants = sharedInstants(outcome.senderNotes as Samples<SenderReading> | null, notes);
  const reports = notes.reduce((sum, note) => sum + (note?.reports ?? 0), 0);
  const firstStart = receivers.reduce((first, { start }) => Math.min(first, start), Infinity);
  const seconds = toSeconds(end - Math.max(warmup, firstStart));
  return {
    flow: {
      ...sessionFigures(instants, params),
      reports,
      feedbackRate: seconds > 0 ? (8 * BANDWIDTH_REPORT_BYTES * reports) / seconds : null,
    },
    receivers: receivers.map((_, receiver) => receiverFigures(instants, receiver)),
  };
}
