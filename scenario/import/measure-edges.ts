import { MILLISECOND, type Time } from '../../core/time.ts';
import { formatRate, formatTime } from '../../core/units.ts';
import { LIMITS } from '../limits.ts';
import type { Attributes } from './attributes.ts';
import { delayBetween, KILOMETRES_PER_MILLISECOND, SHORTEST_DELAY } from './geography.ts';
import { describedSpeed } from './link-speed.ts';
import type { Router } from './name-routers.ts';
import { quote } from './plain-text.ts';
import { COST, DELAY, DISTANCE, JITTER, LOSS, QUEUE, readEach, SPEED } from './quantities.ts';
import type { Remarks } from './remarks.ts';
import type { Topology, TopologyEdge } from './topology.ts';

/** For edges of which the file says too little. Without them, the median of the other edges is taken. */
export interface Fallbacks {
  readonly bandwidth?: number;
  readonly delay?: Time;
}

export interface Direction {
  readonly bandwidth: number;
  readonly delay: Time;
  readonly jitter: Time;
  readonly loss: number;
  /** In packets. */
  readonly queue: number | undefined;
  readonly cost: number;
}

export interface MeasuredEdge extends Direction {
  readonly from: Router;
  readonly to: Router;
  readonly directed: boolean;
}

const LAST_RESORT = { bandwidth: 1e9, delay: 10 * MILLISECOND };
const LABEL_KEYS = ['linklabel', 'linktype', 'label', 'edgelabel', 'linknote', 'type'];

interface Edge extends Pick<MeasuredEdge, 'from' | 'to' | 'directed'> {
  readonly line: number;
  readonly attributes: Attributes;
}

export function describeEnds({ from, to }: { from: Router; to: Router }): string {
  return `${from.name} – ${to.name}`;
}

function connect(edges: readonly TopologyEdge[], routers: ReadonlyMap<string, Router>, remarks: Remarks): Edge[] {
  const connected = edges.map(({ source, target, ...edge }) => {
    const [from, to] = [source, target].map((id) => {
      const router = routers.get(id);
      if (router !== undefined) return router;
      throw remarks.error(
        `this edge names ${quote(id)}, and no node has that id; add the node or mend the edge`,
        edge.line,
      );
    });
    return { from, to, ...edge };
  });
  const loops = connected.filter(({ from, to }) => from === to).map(({ from }) => from.name);
  remarks.warnOf(loops, 'edges from a node to itself are left out');
  return connected.filter(({ from, to }) => from !== to);
}

function readSpeeds(edges: readonly Edge[], graph: Attributes, remarks: Remarks): (number | undefined)[] {
  const labelled: string[] = [];
  const speeds = readEach(SPEED, edges, graph, remarks).map((stated, index) => {
    const { attributes } = edges[index];
    for (const key of LABEL_KEYS) {
      const label = attributes.all.get(key)?.value ?? '';
      const { each = 0, circuits = 0 } = describedSpeed(label) ?? {};
      const speed = each * circuits;
      if (speed < 1 || speed > LIMITS.bandwidth) continue;
      attributes.take(key);
      // A stated speed may be that of one of the circuits that the label counts.
      if (stated !== undefined && (stated !== each || circuits === 1)) break;
      labelled.push(`${quote(label)} as ${formatRate(speed)}`);
      return speed;
    }
    return stated;
  });
  remarks.warnOf(labelled, "speeds are read from the edges' labels");
  return speeds;
}

function readDelays(edges: readonly Edge[], graph: Attributes, remarks: Remarks): (Time | undefined)[] {
  const derived: string[] = [];
  const raised: string[] = [];
  const stated = readEach(DELAY, edges, graph, remarks);
  const lacking = edges.filter((_, index) => stated[index] === undefined);
  const distances = readEach(DISTANCE, lacking, graph, remarks).values();
  const delays = edges.map((edge, index) => {
    if (stated[index]) return stated[index];
    const { from, to } = edge;
    const kilometres = stated[index] === 0 ? 0 : distances.next().value;
    const delay =
      kilometres === undefined
        ? from.place && to.place && delayBetween(from.place, to.place)
        : Math.round((kilometres * MILLISECOND) / KILOMETRES_PER_MILLISECOND);
    if (delay === undefined) return undefined;
    (delay < SHORTEST_DELAY ? raised : derived).push(describeEnds(edge));
    return Math.max(delay, SHORTEST_DELAY);
  });
  remarks.warnOf(derived, `delays are derived from distance, at ${KILOMETRES_PER_MILLISECOND} km a millisecond`);
  remarks.warnOf(raised, `edges between nodes close together get the shortest delay, ${formatTime(SHORTEST_DELAY)}`);
  return delays;
}

function median(values: readonly (number | undefined)[]): number | undefined {
  const known = values.filter((value) => value !== undefined).sort((a, b) => a - b);
  return known[(known.length - 1) >> 1];
}

/** Gives every edge a bandwidth, a delay and what else it states. */
export function measureEdges(
  { edges: written, attributes: graph }: Topology,
  routers: ReadonlyMap<string, Router>,
  fallbacks: Fallbacks,
  remarks: Remarks,
): MeasuredEdge[] {
  const edges = connect(written, routers, remarks);
  const complete = (
    key: keyof Fallbacks,
    values: readonly (number | undefined)[],
    lack: string,
    format: (value: number) => string,
  ): number[] => {
    const typical = median(values);
    const fallback = fallbacks[key] ?? typical ?? LAST_RESORT[key];
    const origin = typical === undefined ? '' : ', the median of the others';
    const reason = fallbacks[key] === undefined ? `${origin}; --${key} sets another` : `, from --${key}`;
    const lacking = edges.filter((_, index) => values[index] === undefined).map(describeEnds);
    remarks.warnOf(lacking, `edges without ${lack} get ${format(fallback)}${reason}`);
    return values.map((value) => value ?? fallback);
  };
  const speeds = complete('bandwidth', readSpeeds(edges, graph, remarks), 'a speed', formatRate);
  const delays = complete('delay', readDelays(edges, graph, remarks), 'a delay or coordinates', formatTime);
  const [jitters, losses, queues] = [JITTER, LOSS, QUEUE].map((quantity) => readEach(quantity, edges, graph, remarks));
  const costs = readEach(COST, edges, graph, remarks);
  const costless = edges.filter((_, index) => costs[index] === undefined);
  if (costless.length < edges.length) remarks.warnOf(costless.map(describeEnds), 'edges without a cost get 1');
  return edges.map(({ from, to, directed }, index) => ({
    from,
    to,
    directed,
    bandwidth: speeds[index],
    delay: delays[index],
    jitter: jitters[index] ?? 0,
    loss: losses[index] ?? 0,
    queue: queues[index],
    cost: costs[index] ?? 1,
  }));
}
