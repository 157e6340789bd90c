import { isPlainObject } from '../../core/value.ts';

const listOf = (value: unknown): Record<string, unknown>[] =>
  Array.isArray(value) ? value.map((item) => (isPlainObject(item) ? item : {})) : [];

/**
 * A faulty scenario's names and connections, with harmless values for the rest. Building it finds
 * unknown and unreachable nodes in the same pass as the mistakes that stopped the real one.
 */
export function skeletonOf(data: unknown): unknown {
  if (!isPlainObject(data)) return undefined;
  // Nodes declared under a misspelt key would all look unknown.
  const hasStrayList = Object.entries(data).some(
    ([key, value]) =>
      Array.isArray(value) &&
      !['routers', 'hosts', 'links', 'cells', 'sessions', 'zapping', 'events', 'expect'].includes(key),
  );
  if (hasStrayList && data.routers === undefined) return undefined;
  return {
    duration: '1s',
    routers: data.routers,
    hosts: data.hosts,
    links: listOf(data.links).map(({ name, from, to }) => ({ name, from, to, bandwidth: '1Mbps', delay: '1ms' })),
    cells: listOf(data.cells).map(({ name, accessPoint, stations }) => ({
      name,
      accessPoint,
      stations: [stations].flat().map((station) => (isPlainObject(station) ? { hosts: station.hosts } : station)),
    })),
    sessions: listOf(data.sessions).map(({ name, sender, receivers }, index) => ({
      name: name ?? `#${index}`,
      protocol: 'cbr',
      sender,
      receivers,
    })),
    events: listOf(data.events).map(({ link }) => ({ at: '0s', link, set: { up: true } })),
  };
}
