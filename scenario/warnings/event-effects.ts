import { dequal } from 'dequal';
import type { LinkPhase } from '../../core/network.ts';
import { QUEUE_NAMES } from '../../core/queue-spec.ts';
import type { Findings, Path } from '../input/findings.ts';
import { descriptorOf, keysIn } from '../link-keys.ts';
import type { LinkSettings } from '../link-schema.ts';
import type { LinkChange, TwoWayChange } from '../network/link-changes.ts';

const actualLoss = ({ loss }: LinkChange): LinkChange['loss'] =>
  loss?.goodToBad || loss?.lossInGood ? loss : undefined;

export const changesAny = (phase: LinkPhase, change: LinkChange): boolean =>
  Object.entries(change).some(([key, value]) => {
    const old = phase[key as keyof LinkChange];
    // A list starts counting again.
    if (key === 'loss' && (change.loss?.packets ?? phase.loss?.packets)) return true;
    if (key === 'loss') return !dequal(actualLoss(change), actualLoss(phase));
    return key === 'trace' ? value !== old : !dequal(value, old);
  });

export function warnOfNoChange(
  set: LinkSettings,
  { forward, back }: TwoWayChange,
  path: Path,
  findings: Findings,
): void {
  const isEmpty = Object.keys({ ...forward, ...back }).length === 0 && !('multicastRate' in set);
  const reason = isEmpty
    ? 'reverse is empty; give it a setting such as up: false'
    : 'the link already has these values; set others, or remove the event';
  findings.warn(path, `changes nothing, since ${reason}`);
}

/** Warns of an event that changes more than it says. `before` has each kind of link that it names. */
export function reviewSideEffects(
  set: LinkSettings,
  { forward, back }: TwoWayChange,
  before: readonly (readonly [there: LinkPhase, backAgain: LinkPhase])[],
  willEnd: boolean,
  path: Path,
  findings: Findings,
): void {
  const { reverse = {} } = set;
  for (const [there, backAgain] of before) {
    const endsTrace = (phase: LinkPhase, change: LinkChange): boolean =>
      Boolean(phase.trace && 'trace' in change && !change.trace);
    if (!willEnd && (endsTrace(there, forward) || endsTrace(backAgain, back))) {
      const place = set.bandwidth === undefined ? ['reverse', 'bandwidth'] : ['bandwidth'];
      const message =
        "ends the link's trace, and the rate is fixed from then on; to go on with it, give the event the trace too";
      findings.warn([...path, ...place], message);
    }

    for (const key of keysIn(set)) {
      const { spell } = descriptorOf(key);
      if (spell === undefined || reverse[key] !== undefined) continue;
      if (key === 'bandwidth' && (there.trace ?? backAgain.trace ?? set.trace ?? reverse.trace)) continue;
      const wereAlike = dequal(there[key], backAgain[key]);
      // An event that only brings the way back into line with the way there is meant to.
      if (wereAlike || [there, backAgain].some((phase) => dequal(phase[key], back[key]))) continue;
      const [old, fresh] = [backAgain, { ...backAgain, ...back }].map(spell);
      const message = `also changes the way back, from ${old} to ${fresh}; to keep it, add reverse: { ${key}: ${old} }`;
      findings.warn([...path, key], message, `overwrites ${key}`);
    }

    if (set.queue && set.queue.type === undefined && there.queue.type !== 'droptail') {
      const { type } = there.queue;
      findings.warn(
        [...path, 'queue'],
        `replaces the whole queue, so ${QUEUE_NAMES[type]} becomes drop-tail; add type: ${type} and its settings, or type: droptail`,
      );
    }
    const { loss } = set;
    if (
      loss &&
      loss.type === undefined &&
      loss.rate > 0 &&
      there.loss &&
      (there.loss.goodToBad > 0 || (there.loss.retries > 0 && loss.retries === 0))
    ) {
      findings.warn(
        [...path, 'loss'],
        'replaces the whole loss, so its bursts or retries end; repeat them here, or add type: bernoulli',
      );
    }
  }
}
