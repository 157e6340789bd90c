import { withCommas } from '../../core/units.ts';
import type { Findings } from '../input/findings.ts';
import type { SessionParams } from '../input/read-params.ts';
import { LIMITS } from '../limits.ts';
import type { Declaration } from '../schema.ts';
import { type NodeTable, pairCount } from './node-table.ts';
import { checkRecording } from './plan-recording.ts';

/**
 * Whether the groups expand to no more than the limits allow. It only counts, so a scenario that is far too large is
 * refused before it has taken time or memory.
 */
export function checkSize(
  declaration: Declaration,
  sessionParams: readonly SessionParams[],
  nodes: NodeTable,
  findings: Findings,
): boolean {
  const errors = findings.errors.length;
  const sizeOf = (names: string | readonly string[]): number =>
    [names].flat().reduce((sum, name) => sum + nodes.find(name).length, 0);
  const counter = (limit: number, what: string) => {
    let total = 0;
    return (count: number, ...path: (string | number)[]): void => {
      if (total <= limit && total + count > limit) {
        findings.error(path, `this passes the limit of ${withCommas(limit)} ${what}`);
      }
      total += count;
    };
  };

  const addLinks = counter(LIMITS.links, 'links in all; use smaller groups');
  for (const [index, { from, to }] of declaration.links.entries()) {
    addLinks(pairCount(sizeOf(from), sizeOf(to)), 'links', index);
  }
  for (const [index, { accessPoint, stations }] of declaration.cells?.entries() ?? []) {
    for (const [place, station] of [stations].flat().entries()) {
      const hosts = sizeOf(typeof station === 'string' ? station : station.hosts);
      addLinks(Math.max(sizeOf(accessPoint), hosts), 'cells', index, 'stations', place);
    }
  }

  const addReceivers = counter(LIMITS.receivers, 'receivers in all sessions; use fewer sessions, or smaller groups');
  let series = 2 * nodes.nodes.length;
  for (const [index, { sender, receivers }] of declaration.sessions.entries()) {
    const count = pairCount(sizeOf(sender), sizeOf(receivers));
    addReceivers(count, 'sessions', index);
    const flows = sessionParams[index].protocol.delivery === 'unicast' ? count : Math.min(count, sizeOf(sender));
    series += count + flows;
  }
  if (findings.errors.length === errors)
    checkRecording(declaration, series, sizeOf(declaration.record?.detail ?? []), findings);
  return findings.errors.length === errors;
}
