import type { FlowSpec, RecordingSpec } from '../../core/network.ts';
import { SECOND, type Time } from '../../core/time.ts';
import { formatTime, withCommas } from '../../core/units.ts';
import type { Findings } from '../input/findings.ts';
import { LIMITS } from '../limits.ts';
import type { Declaration } from '../schema.ts';
import type { NodeTable } from './node-table.ts';

// A large run's records are thinned to about these sizes. Its summary never is.
const BINS_IN_ALL = 400_000;
const CHANGES_IN_ALL = 200_000;
const SAMPLED_HOSTS = 32;

const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

export function planRecording(
  declaration: Declaration,
  nodes: NodeTable,
  flows: readonly FlowSpec[],
  findings: Findings,
): RecordingSpec {
  const { duration, record } = declaration;
  const receivers = flows.reduce((sum, flow) => sum + flow.receivers.size, 0);
  const series = receivers + flows.length + 2 * nodes.nodes.length;
  const bins = clamp(BINS_IN_ALL / series, 30, 1000);
  const interval = record?.interval ?? roundUp(Math.max(duration / bins, Math.min(SECOND, duration / 100)));
  if (record?.interval !== undefined && (duration / interval) * series > LIMITS.seriesBins) {
    const least = formatTime(roundUp((duration * series) / LIMITS.seriesBins));
    findings.error(
      ['record', 'interval'],
      `the series would pass the limit of ${withCommas(LIMITS.seriesBins)} bins; use ${least} or more`,
    );
  }

  const chosen = [record?.detail ?? []]
    .flat()
    .flatMap((name, index) => nodes.lookUpHosts(name, ['record', 'detail', index]));
  if (chosen.length > LIMITS.detailedHosts) {
    findings.error(
      ['record', 'detail'],
      `names more than the limit of ${withCommas(LIMITS.detailedHosts)} hosts; name fewer`,
    );
  }
  return {
    interval,
    detailed: new Set([...chosen, ...sample(nodes, flows)]),
    briefLimit: Math.floor(clamp(CHANGES_IN_ALL / receivers, 4, 2000)),
  };
}

/** To 1, 2 or 5 times a power of ten. */
function roundUp(time: Time): Time {
  for (let unit = 1; ; unit *= 10) {
    const step = [unit, 2 * unit, 5 * unit].find((candidate) => candidate >= time);
    if (step !== undefined) return step;
  }
}

/** Every host of a small run; of a large one, some of each group in each session, evenly spaced. */
function sample({ nodes }: NodeTable, flows: readonly FlowSpec[]): number[] {
  const kinds = new Map<string, number[]>();
  for (const flow of flows) {
    for (const id of [flow.sender, ...flow.receivers.keys()]) {
      const kind = `${flow.session} ${id === flow.sender} ${nodes[id].group}`;
      const members = kinds.get(kind) ?? [];
      if (members.at(-1) !== id) members.push(id);
      kinds.set(kind, members);
    }
  }
  const groups = [...kinds.values()];
  const all = groups.flat();
  if (new Set(all).size <= SAMPLED_HOSTS) return all;
  const share = Math.max(1, Math.floor(SAMPLED_HOSTS / groups.length));
  return spaced(groups, SAMPLED_HOSTS).flatMap((members) => spaced(members, share));
}

function spaced<Item>(items: readonly Item[], count: number): readonly Item[] {
  return items.length <= count
    ? items
    : Array.from({ length: count }, (_, index) => items[Math.floor((index * items.length) / count)]);
}
