import { MILLISECOND, type Time } from '../../core/time.ts';
import { formatRate, formatTime, readTime } from '../../core/units.ts';
import { LIMITS } from '../limits.ts';
import { delayBetween, KILOMETRES_PER_MILLISECOND, SHORTEST_DELAY } from './geography.ts';
import { labelledSpeed, SPEED_KEYS, statedSpeed } from './link-speed.ts';
import type { Router } from './name-routers.ts';
import { quote } from './plain-text.ts';
import type { Remarks } from './remarks.ts';
import { type Attributes, firstOf, type TopologyEdge } from './topology.ts';

/** For edges of which the file says too little. Without them, the median of the other edges is taken. */
export interface Fallbacks {
  readonly bandwidth?: number;
  readonly delay?: Time;
}

export interface MeasuredEdge {
  readonly from: Router;
  readonly to: Router;
  readonly directed: boolean;
  readonly bandwidth: number;
  readonly delay: Time;
}

const LAST_RESORT = { bandwidth: 1e9, delay: 10 * MILLISECOND };
const DELAY_KEYS = ['delay', 'latency'];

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

function readSpeeds(edges: readonly Edge[], remarks: Remarks): (number | undefined)[] {
  const labelled: string[] = [];
  const unreadable: string[] = [];
  const speeds = edges.map(({ attributes, line }) => {
    const stated = statedSpeed(attributes);
    if (stated !== undefined) return stated;
    const written = firstOf(attributes, [...SPEED_KEYS, 'linkspeedraw', 'linkspeed']);
    if (written !== undefined) unreadable.push(`${quote(written)} on line ${line}`);
    const guess = labelledSpeed(attributes);
    if (guess !== undefined) labelled.push(`${quote(guess.label)} as ${formatRate(guess.speed)}`);
    return guess?.speed;
  });
  remarks.warnOf(unreadable, 'speeds that are not a rate with its unit, such as "100Mbps", are ignored');
  remarks.warnOf(labelled, "speeds are read from the edges' labels");
  return speeds;
}

function readDelays(edges: readonly Edge[], remarks: Remarks): (Time | undefined)[] {
  const unreadable: string[] = [];
  const derived: string[] = [];
  const raised: string[] = [];
  const delays = edges.map((edge) => {
    const written = firstOf(edge.attributes, DELAY_KEYS);
    if (written !== undefined) {
      const reading = readTime(written);
      if ('value' in reading && reading.value > 0 && reading.value <= LIMITS.delay) return reading.value;
      unreadable.push(`${quote(written)} on line ${edge.line}`);
    }
    if (edge.from.place === undefined || edge.to.place === undefined) return undefined;
    const delay = delayBetween(edge.from.place, edge.to.place);
    (delay < SHORTEST_DELAY ? raised : derived).push(describeEnds(edge));
    return Math.max(delay, SHORTEST_DELAY);
  });
  remarks.warnOf(unreadable, 'delays that are not a time above zero with its unit, such as "5ms", are ignored');
  remarks.warnOf(derived, `delays are derived from distance, at ${KILOMETRES_PER_MILLISECOND} km a millisecond`);
  remarks.warnOf(raised, `edges between nodes close together get the shortest delay, ${formatTime(SHORTEST_DELAY)}`);
  return delays;
}

function median(values: readonly (number | undefined)[]): number | undefined {
  const known = values.filter((value) => value !== undefined).sort((a, b) => a - b);
  return known[(known.length - 1) >> 1];
}

/** Gives every edge a bandwidth and a delay. */
export function measureEdges(
  written: readonly TopologyEdge[],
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
  const speeds = complete('bandwidth', readSpeeds(edges, remarks), 'a speed', formatRate);
  const delays = complete('delay', readDelays(edges, remarks), 'a delay or coordinates', formatTime);
  return edges.map(({ from, to, directed }, index) => ({
    from,
    to,
    directed,
    bandwidth: speeds[index],
    delay: delays[index],
  }));
}
