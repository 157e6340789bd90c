import { stringify } from 'yaml';
import { formatRate, formatTime } from '../../core/units.ts';
import { SCENARIO_VERSION } from '../schema.ts';
import type { Direction, Link } from './merge-edges.ts';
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
}

/** Bare if it is plain words that YAML would not take for something else. */
function scalar(text: string): string {
  const isBare = /^\p{L}[\p{L}\p{N} ./-]*$/u.test(text) && stringify(text, { lineWidth: 0 }) === `${text}\n`;
  return isBare ? text : JSON.stringify(text);
}

function settings({ bandwidth, delay }: Direction): string {
  return `bandwidth: ${formatRate(bandwidth)}, delay: ${formatTime(delay)}`;
}

function linkLine(from: string, to: string, rest: string): string {
  return `  - { from: ${scalar(from)}, to: ${scalar(to)}, ${rest} }`;
}

function backboneLine({ from, to, forward, back }: Link): string {
  const [there, reverse] = [settings(forward), settings(back)];
  return linkLine(from.name, to.name, there === reverse ? there : `${there}, reverse: { ${reverse} }`);
}

/** One router or link on each line, with the part that users will want to change at the top of each list. */
export function writeScenario({ name, description, notes, routers, links, hosts }: ImportedNetwork): string {
  const freshName = nameGiver(routers.map((router) => router.name));
  const sender = freshName('source');
  const viewers = hosts.receivers.map((_, index) => freshName(`viewer-${index + 1}`));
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
    linkLine(sender, hosts.sender.name, 'bandwidth: 100Mbps, delay: 1ms'),
    ...hosts.receivers.map((router, index) =>
      linkLine(router.name, viewers[index], `bandwidth: ${ACCESS_RATES[index]}, delay: 10ms`),
    ),
    '',
    '  # The imported network.',
    ...links.map(backboneLine),
    'routers:',
    ...routers.map((router) => `  - ${scalar(router.name)}`),
  ];
  return `${lines.join('\n')}\n`;
}
