import type { FlowSpec, Network, RecordingSpec } from '../../core/network.ts';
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
/** This many bins are written in a few seconds. */
const EASY_BINS = 2_000_000;

/** A command is likely to take seconds, whatever the scenario's duration. */
const LIKELY_LENGTH: Time = 20 * SECOND;

const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

/** `detailed` counts the hosts that `record.detail` names. */
export function checkRecording(
  { duration, record }: Declaration,
  series: number,
  detailed: number,
  findings: Findings,
): void {
  if (record?.interval !== undefined && (duration / record.interval) * series > LIMITS.seriesBins) {
    const limit = `the series would pass the limit of ${withCommas(LIMITS.seriesBins)} bins`;
    findings.error(['record', 'interval'], `${limit}; ${intervalAdvice(duration, series)}`);
  }
  if (detailed > LIMITS.detailedHosts) {
    const limit = `names more than the limit of ${withCommas(LIMITS.detailedHosts)} hosts`;
    findings.error(['record', 'detail'], `${limit}; name fewer`);
  }
}

export function planRecording(declaration: Declaration, nodes: NodeTable, flows: readonly FlowSpec[]): RecordingSpec {
  const { duration, record } = declaration;
  const receivers = flows.reduce((sum, flow) => sum + flow.receivers.size, 0);
  const series = seriesCount(nodes.nodes.length, flows);
  const interval = record?.interval ?? defaultInterval(duration, series);

  const chosen = [record?.detail ?? []]
    .flat()
    .flatMap((name, index) => nodes.lookUpHosts(name, ['record', 'detail', index]));
  return {
    interval,
    span: duration,
    detailed: new Set([...chosen, ...sample(nodes, flows)]),
    briefLimit: Math.floor(clamp(CHANGES_IN_ALL / receivers, 4, 2000)),
  };
}

/** At most; a link that carries nothing has none. */
export function seriesCount(nodes: number, flows: readonly FlowSpec[]): number {
  return flows.reduce((sum, flow) => sum + flow.receivers.size + 1, 2 * nodes);
}

function defaultInterval(duration: Time, series: number): Time {
  const bins = clamp(BINS_IN_ALL / series, 30, 1000);
  return roundUp(Math.max(duration / bins, Math.min(SECOND, duration / 100)));
}

/** For a run whose length nobody knows. */
export function openEndedInterval({ duration, nodes, flows }: Network): Time {
  const series = seriesCount(nodes.length, flows);
  const affordable = Math.min(defaultInterval(duration, series), roundUp((duration * series) / EASY_BINS));
  return Math.max(defaultInterval(LIKELY_LENGTH, series), flows.length > 0 ? affordable : 0);
}

export function intervalAdvice(duration: Time, series: number): string {
  const usual = defaultInterval(duration, series);
  const finest = Math.min(usual, roundUp((duration * series) / EASY_BINS));
  return `use ${formatTime(finest)} or more, or leave it out for ${formatTime(usual)}`;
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
    const add = (id: number, members: number[]): unknown => members.at(-1) !== id && members.push(id);
    const membersLike = (id: number): number[] => {
      const kind = `${flow.session} ${id === flow.sender} ${nodes[id].group}`;
      return kinds.get(kind) ?? (kinds.set(kind, []).get(kind) as number[]);
    };
    add(flow.sender, membersLike(flow.sender));
    let members: number[] | undefined;
    for (const id of flow.receivers.keys()) {
      // A group's members come together, so most need no look-up.
      if (members === undefined || nodes[members[0]].group !== nodes[id].group) members = membersLike(id);
      add(id, members);
    }
  }
  const groups = [...kinds.values()];
  const hosts = new Set<number>();
  for (const members of groups) for (const id of members) if (hosts.size <= SAMPLED_HOSTS) hosts.add(id);
  if (hosts.size <= SAMPLED_HOSTS) return [...hosts];
  const share = Math.max(1, Math.floor(SAMPLED_HOSTS / groups.length));
  return spaced(groups, SAMPLED_HOSTS).flatMap((members) => spaced(members, share));
}

function spaced<Item>(items: readonly Item[], count: number): readonly Item[] {
  return items.length <= count
    ? items
    : Array.from({ length: count }, (_, index) => items[Math.floor((index * items.length) / count)]);
}
