import { LARGEST_FRAMED_PACKET } from '../../core/airtime.ts';
import { cellCapacities } from '../../core/cell-capacity.ts';
import { type Network, reverseOf } from '../../core/network.ts';
import { formatRate, withCommas } from '../../core/units.ts';
import { DEFAULT_MULTICAST_RATE, DEFAULT_RATE } from '../cell-schema.ts';
import type { Findings } from '../input/findings.ts';
import { losesAny } from '../loss-schema.ts';
import type { CellEntry } from '../network/cell-table.ts';
import { reviewStationLinks } from './idle-links.ts';
import { Carries, knownParam, type Traffic } from './traffic.ts';

/** Warns of cells' settings that can have no effect, or not the one that they have in a real cell. */
export function reviewCells(entries: readonly CellEntry[], traffic: Traffic, findings: Findings): void {
  for (const entry of entries) {
    const { settings, path, cells } = entry;
    const links = cells.flatMap((cell) => cell.links);
    if (traffic.end(links) === 0) {
      findings.warn(
        path,
        "has no effect, since no session's path crosses this cell; give one of its stations a session",
      );
      continue;
    }
    reviewStationLinks({ settings, path, links }, traffic, findings);
    reviewMulticast(entry, links, traffic, findings);
    reviewStations(entry, traffic, findings);
    const given = { rate: settings.rate !== DEFAULT_RATE, loss: losesAny(settings.loss) };
    for (const key of ['rate', 'loss'] as const) {
      if (!given[key] || entry.stations.some((station) => station.settings[key] === undefined)) continue;
      findings.warn([...path, key], 'has no effect, since every station gives its own; remove it');
    }
  }
  reviewPacketSizes(traffic.network, findings);
}

function reviewMulticast(entry: CellEntry, links: readonly number[], traffic: Traffic, findings: Findings): void {
  const { multicast, multicastRate, rate } = entry.settings;
  const warn = (key: string, message: string): void => findings.warn([...entry.path, key], message);
  const hasNoGroups = !(traffic.on(links) & Carries.multicast);
  const noGroups = 'has no effect, since no multicast goes to these stations; remove it';
  if (multicast === 'unicast' && hasNoGroups) warn('multicast', noGroups);
  if (multicastRate === DEFAULT_MULTICAST_RATE) return;
  if (hasNoGroups) return warn('multicastRate', noGroups);
  if (multicast === 'unicast') {
    return warn('multicastRate', "has no effect, since each copy goes at its station's rate; remove it, or multicast");
  }
  const slow = entry.stations.find(
    ({ settings, links: own }) =>
      (settings.rate ?? rate) < multicastRate &&
      !losesAny(settings.loss ?? entry.settings.loss) &&
      traffic.on(own) & Carries.multicast,
  );
  if (slow === undefined) return;
  const station = `"${[slow.settings.hosts].flat()[0]}" has a rate of ${formatRate(slow.settings.rate ?? rate)}`;
  warn('multicastRate', `${station}, and still gets every one of these faster frames; lower this, or give it a loss`);
}

function reviewStations({ settings: cell, stations }: CellEntry, traffic: Traffic, findings: Findings): void {
  for (const station of stations) {
    const { settings, path, links } = station;
    if (traffic.end(links) === 0) {
      const given = { rate: settings.rate, loss: losesAny(settings.loss), up: settings.up === false };
      const [key] = Object.entries(given).find(([, value]) => value) ?? [];
      const message = 'has no effect, since this station is in no session; add it to one, or remove this';
      if (key !== undefined) findings.warn([...path, key], message);
      continue;
    }
    reviewStationLinks(station, traffic, findings);
    const hasOwnFrames = traffic.on(links) & Carries.unicast || traffic.on(links.map(reverseOf)) !== 0;
    if (
      cell.multicast === 'broadcast' &&
      !hasOwnFrames &&
      (settings.rate ?? cell.multicastRate) !== cell.multicastRate
    ) {
      const reason = 'this station sends nothing, and gets only broadcast frames, which go at multicastRate';
      findings.warn([...path, 'rate'], `has no effect, since ${reason}; set that, or multicast: unicast`);
    }
  }
}

function reviewPacketSizes(network: Network, findings: Findings): void {
  const crossing = network.flows.filter((flow) => cellCapacities(network, flow).size > 0);
  for (const id of new Set(crossing.map(({ session }) => session))) {
    if (!(Number(knownParam(network.sessions[id], 'packetSize')) > LARGEST_FRAMED_PACKET)) continue;
    const most = withCommas(LARGEST_FRAMED_PACKET);
    const message = `a real 802.11 frame holds at most ${most} bytes, but the cell sends each of these as one; make it smaller`;
    findings.warn(['sessions', id, 'params', 'packetSize'], message);
  }
}
