import { stringify } from 'yaml';
import { formatRate, formatTime } from '../../core/units.ts';
import { DEFAULT_QUEUE_LIMIT } from '../queue-schema.ts';
import { SCENARIO_VERSION } from '../schema.ts';
import type { Direction } from './measure-edges.ts';
import type { Link } from './merge-edges.ts';
import { nameGiver, type Router } from './name-routers.ts';
import type { HostPlaces } from './place-hosts.ts';

/** The viewers' access links. They hold RLM at three different levels, however fast the backbone is. */
export const ACCESS_RATES = ['1.5Mbps', '750kbps', '300kbps'];

interface ImportedNetwork {
  readonly name: string;
  readonly description: string;
  /** Lines of the comment at the top. */
  readonly notes: readonly string[];
  readonly routers: readonly Router[];
  readonly links: readonly Link[];
  readonly hosts: HostPlaces;
  /** The speeds that the file gives the sender's access link, and then each receiver's. */
  readonly access: Readonly<Record<'up' | 'down', readonly (number | undefined)[]>>;
}

/** Bare if it is plain words that YAML would not take for something else. */
function scalar(text: string): string {
  const isBare = /^\p{L}[\p{L}\p{N} ./-]*$/u.test(text) && stringify(text, { lineWidth: 0 }) === `${text}\n`;
  return isBare ? text : JSON.stringify(text);
}

/** `other` is the opposite direction: a setting that either has is written for both, or one would take the other's. */
function twoWaySettings({ bandwidth, delay, jitter, queue, cost }: Direction, other: Direction): string[] {
  return [
    `bandwidth: ${formatRate(bandwidth)}`,
    `delay: ${formatTime(delay)}`,
    ...(jitter + other.jitter > 0 ? [`jitter: ${formatTime(jitter)}`] : []),
    ...((queue ?? other.queue) === undefined ? [] : [`queue: { limit: ${queue ?? DEFAULT_QUEUE_LIMIT} }`]),
    ...(cost === 1 && other.cost === 1 ? [] : [`cost: ${cost}`]),
  ];
}

function lossSetting({ loss }: Direction): string[] {
  return loss > 0 ? [`loss: { rate: ${Number((100 * loss).toPrecision(12))}% }`] : [];
}

function linkLine(from: string, to: string, rest: string): string {
  return `  - { from: ${scalar(from)}, to: ${scalar(to)}, ${rest} }`;
}

function routerLine({ name, place }: Router, isMap: boolean): string {
  if (place === undefined || !isMap) return `  - ${scalar(name)}`;
  const degrees = [place.latitude, place.longitude].map((angle) => Number(((angle * 180) / Math.PI).toFixed(4)));
  return `  - { name: ${scalar(name)}, place: [${degrees.join(', ')}] }`;
}

function backboneLine({ from, to, forward, back }: Link): string {
  const there = twoWaySettings(forward, back);
  const differences = twoWaySettings(back, forward).filter((setting) => !there.includes(setting));
  const reverse = [...differences, ...lossSetting(back)];
  const settings = [
    ...there,
    ...lossSetting(forward),
    ...(reverse.length > 0 ? [`reverse: { ${reverse.join(', ')} }`] : []),
  ];
  return linkLine(from.name, to.name, settings.join(', '));
}

function accessSettings(rate: number | undefined, back: number | undefined, usual: string, delay: string): string {
  const reverse = back === undefined || back === rate ? '' : `, reverse: { bandwidth: ${formatRate(back)} }`;
  return `bandwidth: ${rate === undefined ? usual : formatRate(rate)}, delay: ${delay}${reverse}`;
}

/** One router or link on each line, with the part that users will want to change at the top of each list. */
export function writeScenario({ name, description, notes, routers, links, hosts, access }: ImportedNetwork): string {
  const { up, down } = access;
  const freshName = nameGiver(routers.map((router) => router.name));
  const sender = freshName('source');
  const viewers = hosts.receivers.map((_, index) => freshName(`viewer-${index + 1}`));
  const isMap = routers.filter(({ place }) => place).length > 1;
  const lines = [
    ...notes.map((note) => `# ${note}`),
    `version: ${SCENARIO_VERSION}`,
    `name: ${scalar(name)}`,
    `description: ${scalar(description)}`,
    'duration: 120s',
    '',
    '# The hosts, their links and the session are an example: replace them with your own.',
    `hosts: [${[sender, ...viewers].join(', ')}]`,
    'sessions:',
    `  - { name: video, protocol: rlm, sender: ${sender}, receivers: [${viewers.join(', ')}] }`,
    'links:',
    linkLine(sender, hosts.sender.name, accessSettings(up[0], down[0], '100Mbps', '1ms')),
    ...hosts.receivers.map((router, index) =>
      linkLine(
        router.name,
        viewers[index],
        accessSettings(down[index + 1], up[index + 1], ACCESS_RATES[index], '10ms'),
      ),
    ),
    '',
    '  # The imported network.',
    ...links.map(backboneLine),
    'routers:',
    ...routers.map((router) => routerLine(router, isMap)),
  ];
  return `${lines.join('\n')}\n`;
}
