import { dequal } from 'dequal';
import { type CellSpec, type LinkPhase, reverseOf } from '../../core/network.ts';
import { SECOND, type Time } from '../../core/time.ts';
import { capacityBetween } from '../../core/trace.ts';
import { formatTime } from '../../core/units.ts';
import type { Findings, Path } from '../input/findings.ts';
import { ALL_LINK_KEYS, descriptorOf, keysIn } from '../link-keys.ts';
import type { DeclaredDirection, DeclaredSettings } from '../link-schema.ts';
import { losesAny } from '../loss-schema.ts';
import type { LinkTable } from '../network/link-table.ts';
import type { Declaration } from '../schema.ts';
import { reviewQueue } from './idle-queues.ts';
import { Carries, type Traffic } from './traffic.ts';

/** Packets may still be on their way for about this long after their session has stopped, beside the link's delay. */
const DRAIN_TIME = SECOND;

type Impairment = keyof DeclaredSettings;

/** Where a link's settings are given: in its declaration or in an event. */
interface Site {
  readonly settings: DeclaredSettings;
  readonly path: Path;
  /** In the direction that the declaration or the event names. */
  readonly links: readonly number[];
  readonly at: Time;
}

type Given = Pick<Site, 'settings' | 'path'>;

/** Warns of links' settings and of events that can have no effect. */
export function reviewLinks(declaration: Declaration, table: LinkTable, traffic: Traffic, findings: Findings): void {
  const sites = declaration.links.map((settings, index) => ({
    settings,
    path: ['links', index],
    links: table.members[index],
    at: 0,
  }));
  const used = sites.filter(({ links }) => traffic.end(links) > 0);
  for (const site of used) reviewSite(site, traffic, findings);
  // A link that is like one in use describes a network of which this run takes a part.
  const likeness = ({ settings }: Site, key: Impairment): string => JSON.stringify([key, settings[key]]);
  const inUse = new Set(used.flatMap((site) => impairments(site.settings).map((key) => likeness(site, key))));
  for (const site of sites.filter(({ links }) => traffic.end(links) === 0)) {
    const matters = (key: Impairment): boolean => key === 'up' && steersRoutes(site.links, traffic);
    const key = impairments(site.settings).find((given) => !matters(given) && !inUse.has(likeness(site, given)));
    const message = "has no effect, since no session's path crosses this link; move it to a link that one does";
    if (key !== undefined) findings.warn([...site.path, key], message);
  }
  reviewEvents(declaration, table, traffic, findings);
}

/** With `routing`, a link that nothing crosses may be unused for the very reason that it is down or dear. */
function steersRoutes(ids: readonly number[], { network: { links, routes } }: Traffic): boolean {
  const hasChoice = (node: number): boolean => routes.linksFrom(node).length > 1;
  return routes.convergence !== undefined && ids.some((id) => hasChoice(links[id].from) && hasChoice(links[id].to));
}

function reviewEvents(declaration: Declaration, table: LinkTable, traffic: Traffic, findings: Findings): void {
  const latest = new Map<string, number>();
  for (const [index, event] of declaration.events.entries()) {
    const { at, link, set } = event;
    const links = table.targets[index];
    if (links === undefined) continue;
    const path = ['events', index];
    const end = traffic.end(links);
    const { phases, cell } = traffic.network.links[links[0]];
    const site = { settings: set, path: [...path, 'set'], links, at };
    if (end === 0) {
      const steers = [set, set.reverse ?? {}].some(({ up, cost }) => up !== undefined || cost !== undefined);
      const message = "no session's path crosses this link, so the event has no effect; name another";
      if (!steers || !steersRoutes(links, traffic)) findings.warn([...path, 'link'], message);
    } else if (at > end + phases[0].delay + DRAIN_TIME) {
      const message = `the sessions on this link stop at ${formatTime(end)}, before this event; make it earlier`;
      findings.warn([...path, 'at'], message);
    } else if (cell === undefined) reviewSite(site, traffic, findings);
    else reviewCellEvent(site, traffic.network.cells[cell], traffic, findings);

    for (const key of Object.keys(set).filter((name) => name !== 'reverse')) {
      const moment = JSON.stringify([at, event.for, event.every, event.until, link, key]);
      const message = 'has no effect, since a later event sets it again at the same time; give each a time of its own';
      if (latest.has(moment)) findings.warn(['events', latest.get(moment) as number, 'set', key], message);
      latest.set(moment, index);
    }
  }
}

/** For a cell's `links`, whose settings hold both ways. */
export function reviewStationLinks(site: Omit<Site, 'at'>, traffic: Traffic, findings: Findings): void {
  reviewTwoWay(site, () => [...site.links, ...site.links.map(reverseOf)], traffic, findings);
  reviewLoss(site, findings);
}

function reviewCellEvent(site: Site, { multicast }: CellSpec, traffic: Traffic, findings: Findings): void {
  reviewStationLinks(site, traffic, findings);
  if ('multicastRate' in site.settings && (multicast === 'unicast' || !(traffic.on(site.links) & Carries.multicast))) {
    findings.warn([...site.path, 'multicastRate'], 'has no effect, since this cell broadcasts nothing; remove it');
  }
}

/** The keys that are there to do something to packets. */
function impairments(settings: DeclaredSettings): Impairment[] {
  const keys = keysIn(settings).filter((key) => descriptorOf(key).impairs?.(settings[key]));
  return settings.reverse && impairments(settings.reverse).length > 0 ? [...keys, 'reverse'] : keys;
}

function reviewSite(site: Site, traffic: Traffic, findings: Findings): void {
  const { settings, path, links } = site;
  const { reverse } = settings;
  const back = { settings: reverse ?? {}, path: [...path, 'reverse'], links: links.map(reverseOf), at: site.at };
  const [there, backAgain] = [traffic.on(links), traffic.on(back.links)];
  if (reverse && Object.keys(reverse).length === 0 && Object.keys(settings).length > 1) {
    findings.warn(back.path, 'is empty, so it has no effect; give it a setting such as bandwidth, or remove it');
  }

  for (const key of ALL_LINK_KEYS.filter((one) => descriptorOf(one).isOneWay)) {
    // A link that is alike both ways is described as it is, whatever crosses it.
    if (dequal(settings[key], back.settings[key])) continue;
    const isGiven = (given: DeclaredDirection): boolean => impairments(given).includes(key);
    if (isGiven(settings) && (there === 0 || (!(there & Carries.data) && back.settings[key] === undefined))) {
      const cargo = there === 0 ? 'nothing, so it has no effect' : 'only feedback, and no data';
      const fix = `swap from and to, or move it to reverse: { ${key}: … }`;
      const advice = there === 0 ? fix : `${fix}; for the feedback, do both`;
      findings.warn(
        [...path, key],
        `applies only ${traffic.describe(links)}, which carries ${cargo}; ${advice}`,
        `${key} ${cargo}`,
      );
    }
    if (isGiven(back.settings) && backAgain === 0) warnOfIdleReverse(key, back, traffic, findings);
  }
  for (const key of keysIn(back.settings)) {
    // Joins go back over any link, and feel only its delay and its outages.
    if (descriptorOf(key).isOneWay || key === 'delay' || key === 'up') continue;
    if (back.settings[key] && backAgain === 0) warnOfIdleReverse(key, back, traffic, findings);
  }

  reviewTwoWay(site, (key) => (reverse?.[key] === undefined ? [...links, ...back.links] : links), traffic, findings);
  if (backAgain !== 0) reviewTwoWay(back, () => back.links, traffic, findings);
  for (const direction of [site, back]) {
    reviewLoss(direction, findings);
    reviewReorder(direction, traffic, findings);
    reviewTrace(direction, traffic, findings);
  }
}

function warnOfIdleReverse(key: string, { path, links }: Site, traffic: Traffic, findings: Findings): void {
  const message = `has no effect, since nothing is sent ${traffic.describe(links)}; move it out of reverse, or remove it`;
  findings.warn([...path, key], message, 'idle reverse');
}

/** `directions` are those that the site's queue and leave latency are set for. */
function reviewTwoWay(
  site: Given,
  directions: (key: 'queue' | 'leaveLatency') => readonly number[],
  traffic: Traffic,
  findings: Findings,
): void {
  const { queue, leaveLatency } = site.settings;
  if (queue !== undefined) {
    const links = directions('queue');
    const specs = links.map((id) => traffic.network.links[id]);
    const given = [...new Set(specs.map((link) => link.phases))].flat();
    // A station's rate is no bound on its wait, since others share the medium.
    const phases = specs[0].cell === undefined ? given : given.map((phase) => ({ ...phase, bandwidth: 0 }));
    const load = { carried: traffic.on(links), largestPacket: traffic.largestPacket(links), phases };
    reviewQueue(queue, load, (key, message) => findings.warn([...site.path, 'queue', key], message));
  }
  if (leaveLatency && !(traffic.on(directions('leaveLatency')) & Carries.multicast)) {
    const message = 'has no effect, since no multicast session sends this way; move it to a link that one does';
    findings.warn([...site.path, 'leaveLatency'], message);
  }
}

function reviewLoss({ settings: { loss }, path }: Given, findings: Findings): void {
  if (loss === undefined || loss.type === 'list') return;
  const warn = (key: string, message: string): void => findings.warn([...path, 'loss', key], message);
  if (loss.retries > 0 && !losesAny(loss))
    warn('retries', 'has no effect on a channel that loses nothing; raise the loss');
  if (loss.type !== 'gilbert') return;
  if (loss.lossInBad === loss.lossInGood) {
    warn('lossInBad', 'equals lossInGood, so the two states are alike and nothing comes in bursts; raise it');
  } else if (loss.goodToBad === 0) warn('goodToBad', 'is 0, so the channel never reaches its bad state; raise it');
}

function reviewReorder({ settings: { reorder }, path, links }: Site, traffic: Traffic, findings: Findings): void {
  if (!reorder?.rate || reorder.by === undefined) return;
  const warn = (key: string, message: string): void => findings.warn([...path, 'reorder', key], message);
  if (reorder.rate === 1)
    return warn('rate', 'makes every packet equally late, so none is overtaken; lower it, or raise delay');
  const size = traffic.largestPacket(links);
  // Jitter and traces can bring packets closer together than the link's rate does.
  let fastest = 0;
  for (const phases of new Set(links.map((id) => traffic.network.links[id].phases))) {
    for (const { bandwidth, jitter, trace } of phases)
      fastest = Math.max(fastest, jitter > 0 || trace ? Infinity : bandwidth);
  }
  const gap = Math.ceil((8 * size * SECOND) / fastest);
  if (size === Infinity || reorder.by > gap) return;
  const reason = `a packet of ${size} bytes takes ${formatTime(gap)} to send here, so none of those can overtake another`;
  warn('by', `is too short, since ${reason}; make it longer than that`);
}

function reviewTrace({ settings, path, links, at }: Site, { network }: Traffic, findings: Findings): void {
  if (settings.trace === undefined) return;
  const { phases } = network.links[links[0]];
  const { trace, end } = phases.find((phase) => at < phase.end) as LinkPhase;
  // The reading of a trace warns of a late start itself.
  const isTold = findings.hasWarningAt([...path, 'trace']);
  if (trace && !isTold && end >= network.duration && capacityBetween(phases, at, network.duration) === 0) {
    findings.warn([...path, 'trace'], 'lets nothing through before the run ends; check its times, or run for longer');
  }
}
