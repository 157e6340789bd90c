import { linksOf } from '../../core/flow-routes.ts';
import type { FlowSpec, Network, SessionSpec } from '../../core/network.ts';
import { MILLISECOND } from '../../core/time.ts';
import { formatRate } from '../../core/units.ts';
import { gcc } from '../../protocols/gcc/gcc.ts';
import { Threshold } from '../../protocols/gcc/overuse-detector.ts';
import type { GccParams } from '../../protocols/gcc/params.ts';
import { nada } from '../../protocols/nada/nada.ts';
import type { NadaParams } from '../../protocols/nada/params.ts';
import type { RealtimeParams } from '../../protocols/realtime/params.ts';
import type { Findings } from '../input/findings.ts';

/** Warns of a `gcc` or `nada` session's parameters that others of them leave without effect. */
export function reviewRealtimeParams({ id, protocol, params }: SessionSpec, findings: Findings): void {
  const warn = (key: keyof GccParams | keyof NadaParams, message: string): void => {
    const [written, defaults] = [params, protocol.params.parse({})] as Record<string, unknown>[];
    // A resolved scenario spells out the default, which is nobody's mistake.
    if (written[key] !== defaults[key]) findings.warn(['sessions', id, 'params', key], message);
  };
  if (protocol === gcc) {
    const { startRate, minRate, maxRate, threshold } = params as GccParams;
    if (startRate > maxRate) warn('startRate', 'has no effect above maxRate; lower this, or raise that');
    if (startRate < minRate) warn('startRate', 'has no effect below minRate; raise this, or lower that');
    const { least, most } = Threshold;
    if (threshold < least * MILLISECOND || threshold > most * MILLISECOND) {
      warn('threshold', `the detector keeps its threshold from ${least}ms to ${most}ms; choose a time between them`);
    }
  }
  if (protocol === nada && !(params as NadaParams).ecn) {
    warn('markPenalty', 'has no effect, since no queue may mark its packets; add ecn: true, or remove this');
  }
}

/** Warns of a call that cannot slow down to the rate of a link on its path, whose queue it will then keep full. */
export function reviewLeastRate(
  network: Network,
  { id, protocol, params }: SessionSpec,
  flows: readonly FlowSpec[],
  findings: Findings,
): void {
  if (protocol !== gcc && protocol !== nada) return;
  const { minRate } = params as RealtimeParams;
  let slowest = Infinity;
  for (const link of flows.flatMap((flow) => linksOf(network, flow))) {
    const fastest = network.links[link].phases.reduce((most, { bandwidth }) => Math.max(most, bandwidth), 0);
    slowest = Math.min(slowest, fastest);
  }
  if (minRate < slowest) return;
  const reason = `the call never goes below its minRate of ${formatRate(minRate)}, so it keeps a link of ${formatRate(slowest)} on its path full`;
  findings.warn(['sessions', id, 'params', 'minRate'], `${reason}; set minRate well below that`, 'minRate');
}
