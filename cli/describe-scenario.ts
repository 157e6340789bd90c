import {
  type CellSpec,
  type LinkPhase,
  type LinkSpec,
  type LossSpec,
  type Network,
  reverseOf,
  type Trace,
} from '../core/network.ts';
import { describeLimits, QUEUE_NAMES, type QueueSpec } from '../core/queue-spec.ts';
import { toSeconds } from '../core/time.ts';
import { readRate, readTime } from '../core/units.ts';
import { groupBy } from '../core/group-by.ts';
import { ALL_LINK_KEYS, descriptorOf, type LinkKey } from '../scenario/link-keys.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { conditionText } from '../web/expectation-text.ts';
import { describeDraws } from './describe-draws.ts';

const MOST_DRAWN_SHOWN = 10;

const seconds = (time: number): string => `${toSeconds(time)} s`;
const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;

/** What `layercast check` prints: the scenario as it was understood, in seconds, bits a second and fractions. */
export function describeScenario({ network, bundle }: Scenario, listsAll = false): string {
  const { name, duration, warmup, seed, nodes, links, cells, sessions, flows, events, recording } = network;
  const { convergence } = network.routes;
  const wired = links.filter(({ cell }) => cell === undefined).length / 2;
  const routers = nodes.filter(({ role }) => role === 'router').length;
  const written = bundle.resolved.sessions as readonly {
    sender: string;
    params: object;
    video?: object;
    churn?: object;
  }[];
  const lines = [
    `${name} is valid: ${seconds(duration)}, warm-up ${seconds(warmup)}, seed ${seed}, series every ${seconds(recording.interval)}`,
    `${count(routers, 'router')}, ${count(nodes.length - routers, 'host')}, ${count(wired, 'link')}${cells.length > 0 ? `, ${count(cells.length, 'cell')}` : ''}`,
    ...(convergence === undefined ? [] : [`Routes move ${seconds(convergence)} after a link goes down or up`]),
    ...(wired > 0 ? ['\nLinks', ...describeLinks(network, listsAll)] : []),
    ...(cells.length > 0 ? ['\nCells', ...describeCells(network)] : []),
    sessions.length > 0 ? '\nSessions' : '\nIt has no sessions, and is for the programs of "layercast exec".',
  ];
  const audiences = sessions.map(() => ({ receivers: 0, multicast: false, start: Infinity, stop: 0 }));
  for (const { session, receivers, multicast, start, stop } of flows) {
    const before = audiences[session];
    audiences[session] = {
      receivers: before.receivers + receivers.size,
      multicast,
      start: Math.min(start, before.start),
      stop,
    };
  }
  for (const { id, name: session, protocol } of sessions) {
    const { receivers, multicast, start, stop } = audiences[id];
    const route = `${multicast ? 'multicast' : 'unicast'} from ${written[id].sender} to ${count(receivers, 'receiver')}`;
    lines.push(`  ${session}: ${protocol.name}, ${route}, from ${seconds(start)} to ${seconds(stop)}`);
    for (const [key, value] of Object.entries(written[id].params)) lines.push(`    ${key}: ${inBaseUnits(value)}`);
    if (written[id].churn) lines.push(`    churn: ${inBaseUnits(written[id].churn)}`);
    if (written[id].video) lines.push(`    video: ${inBaseUnits(written[id].video)}`);
  }
  const zapping = (bundle.resolved.zapping ?? []) as readonly { hosts: string[]; sessions: string[]; stay: string }[];
  if (zapping.length > 0) lines.push('\nZapping');
  for (const { hosts, sessions: among, stay } of zapping) {
    lines.push(`  ${[hosts].flat().join(', ')} among ${among.join(', ')}, for a mean of ${inBaseUnits(stay)} each`);
  }
  if (events.length > 0) lines.push('\nEvents');
  for (const { at, description } of events) lines.push(`  at ${seconds(at)}, ${inBaseUnits(description)}`);
  if (network.expectations.length > 0) lines.push('\nExpectations');
  for (const { condition } of network.expectations) lines.push(`  ${conditionText(condition)}`);
  return `${lines.join('\n')}\n`;
}

/** Links that are alike between two groups share a line. Those that drew their settings have one each. */
function describeLinks(network: Network, listsAll: boolean): string[] {
  const { links, nodes } = network;
  const lineOf = (link: LinkSpec, members = 1): string => {
    const [from, to] = [link.from, link.to].map((id) => nodes[id][members > 1 ? 'group' : 'name']);
    return `  ${from} → ${to}${members > 1 ? ` (${members} links)` : ''}${link.name ? ` "${link.name}"` : ''}:`;
  };
  const settingsOf = (link: LinkSpec): string => {
    const [there, back] = [link, links[reverseOf(link.id)]].map(({ phases }) => describePhase(phases[0]));
    return there === back ? there : `${there}\n    the way back: ${back}`;
  };
  const wired = links.filter(({ id, cell }) => id < reverseOf(id) && cell === undefined);
  const groups = groupBy(wired, ({ from, to, name }) => [nodes[from].group, nodes[to].group, name].join('\n'));
  return [...groups.values()].flatMap((members) => {
    const isDrawn = members.length > 1 && members.some(({ isDrawn: drew }) => drew);
    const kinds = isDrawn ? members.map((link) => [link]) : [...groupBy(members, settingsOf).values()];
    const shown = isDrawn && !listsAll ? kinds.slice(0, MOST_DRAWN_SHOWN) : kinds;
    return [
      ...(isDrawn
        ? [
            `${lineOf(members[0], members.length)} drawn`,
            ...describeDraws(network, members).map((text) => `    ${text}`),
          ]
        : []),
      ...shown.map((alike) => `${lineOf(alike[0], alike.length)} ${settingsOf(alike[0])}`),
      ...(shown.length < kinds.length ? [`  … and ${kinds.length - shown.length} more, which --all lists`] : []),
    ];
  });
}

/** The cells of a group of access points share their lines, and so do stations that are alike. */
function describeCells({ cells, links, nodes }: Network): string[] {
  const groups = new Map<string, CellSpec[]>();
  for (const cell of cells) if (!groups.get(cell.group)?.push(cell)) groups.set(cell.group, [cell]);
  return [...groups].flatMap(([name, members]) => {
    const [{ accessPoint, multicast, retries, phases }] = members;
    const { bandwidth, delay, queue, leaveLatency } = phases[0];
    const lingering = leaveLatency > 0 ? `, leave latency ${seconds(leaveLatency)}` : '';
    const at = members.length > 1 ? `${nodes[accessPoint].group} (${members.length} cells)` : nodes[accessPoint].name;
    const way = multicast === 'broadcast' ? `broadcast at ${bandwidth} b/s` : 'converted to unicast';
    const kinds = new Map<string, { station: number; text: string; size: number }>();
    for (const { to, phases: own } of members.flatMap((cell) => cell.links.map((id) => links[id]))) {
      const [{ up, bandwidth: rate, loss }] = own;
      const text = [!up && 'down', `${rate} b/s`, loss && describeLoss(loss)].filter(Boolean).join(', ');
      const key = `${nodes[to].group}\n${text}`;
      kinds.set(key, { station: to, text, size: (kinds.get(key)?.size ?? 0) + 1 });
    }
    return [
      `  "${name}" at ${at}: multicast ${way}, up to ${retries} retries, delay ${seconds(delay)}, ${describeQueue(queue)}${lingering}`,
      ...Array.from(kinds.values(), ({ station, text, size }) =>
        size > 1 ? `    ${nodes[station].group} (${size} stations): ${text}` : `    ${nodes[station].name}: ${text}`,
      ),
    ];
  });
}

/** The keys that have more to say here than in an event. */
const IN_FULL: Partial<Record<LinkKey, (phase: LinkPhase) => string | undefined>> = {
  bandwidth: ({ up, bandwidth, trace }) =>
    (up ? '' : 'down, ') +
    (trace ? `a trace with a mean of ${Math.round(bandwidth)} b/s ${describeTrace(trace)}` : `${bandwidth} b/s`),
  queue: ({ queue }) => describeQueue(queue),
  loss: ({ loss }) => loss && describeLoss(loss),
  trace: () => undefined,
  up: () => undefined,
};

function describePhase(phase: LinkPhase): string {
  const inShort = (key: LinkKey): string | false =>
    phase[key] !== descriptorOf(key).initial && inBaseUnits(descriptorOf(key).describe(phase[key]));
  return ALL_LINK_KEYS.map((key) => (IN_FULL[key] ? IN_FULL[key](phase) : inShort(key)))
    .filter(Boolean)
    .join(', ');
}

function describeTrace(trace: Trace): string {
  const [times, noun] = trace instanceof Float64Array ? [trace, 'grant'] : [trace.ends, 'rate'];
  return `(${count(times.length, noun)} in ${seconds(times[times.length - 1])})`;
}

const pairs = (values: object): string =>
  Object.entries(values)
    .map((entry) => entry.join(' '))
    .join(', ');

const QUEUE_TIMES = new Set('target interval ceThreshold update maxBurst maxRtt l4sThreshold l4sRange'.split(' '));

function describeQueue({ type, limit, limitBytes, ...rest }: QueueSpec): string {
  const settings = Object.entries(rest).map(
    ([key, value]) => `${key} ${QUEUE_TIMES.has(key) ? seconds(Number(value)) : value}`,
  );
  const queue = `${QUEUE_NAMES[type]} queue of ${describeLimits({ limit, limitBytes })}`;
  return settings.length > 0 ? `${queue} (${settings.join(', ')})` : queue;
}

function describeLoss({ retries, packets, ...channel }: LossSpec): string {
  if (packets !== undefined) return descriptorOf('loss').describe({ type: 'list', packets: [...packets] });
  const loss = channel.goodToBad === 0 ? `loss ${channel.lossInGood}` : `Gilbert loss (${pairs(channel)})`;
  return retries > 0 ? `${loss} with up to ${retries} retries` : loss;
}

/** Rewrites the rates and times in a resolved value. */
function inBaseUnits(value: unknown): string {
  const text = typeof value === 'string' ? value : JSON.stringify(value).replaceAll('"', '').replaceAll(',', ', ');
  return text.replace(/(?<![^\s[:])[\d.]+(?:[kMG]?bps|[num]?s)(?![^\s,\]}])/g, (quantity) => {
    const reading = quantity.endsWith('bps') ? readRate(quantity) : readTime(quantity);
    if (!('value' in reading)) return quantity;
    return quantity.endsWith('bps') ? `${reading.value} b/s` : seconds(reading.value);
  });
}
