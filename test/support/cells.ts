/** A wired `server`, an access point `ap` and the cell `lounge`. A station that is a number is a group `phone` of that many. */
export function oneCell(stations, cell, sessions, more = {}) {
  const entries = typeof stations === 'number' ? ['phone'] : stations;
  const hosts = typeof stations === 'number' ? [{ name: 'phone', count: stations }] : stations;
  return {
    duration: '10s',
    routers: ['ap'],
    hosts: ['server', ...hosts.map((host) => host.hosts ?? host)],
    links: [{ from: 'server', to: 'ap', bandwidth: '10Gbps', delay: '1ms', queue: { limit: 1000 } }],
    cells: [{ name: 'lounge', accessPoint: 'ap', stations: entries, ...cell }],
    sessions,
    ...more,
  };
}

/** Without jitter. */
export function stream(
  sender,
  receivers,
  rate,
  { name = `${sender} to ${receivers}`, packetSize = 1500, ...rest } = {},
) {
  return { name, protocol: 'cbr', sender, receivers, params: { rate, packetSize }, ...rest };
}

/** Every sender offers the same, and more than its share. See `NS3_CELLS`. */
export function saturatedCell({ stations, direction, packetSize, loss = 0, multicast, multicastRate = 6 }, seconds) {
  const rates = stations.flatMap(([count, rate]) => Array(count).fill(rate));
  const names = rates.map((_, index) => `s${index}`);
  const offer = `${(1.2 * Math.max(...rates)) / Math.max(1, rates.length / 2)}Mbps`;
  const sessions = names.flatMap((name) => [
    ...(direction === 'up' ? [] : [stream('server', [name], offer, { packetSize })]),
    ...(direction === 'down' ? [] : [stream(name, ['server'], offer, { packetSize })]),
  ]);
  // With one receiver, cbr would be unicast.
  if (multicast) sessions.push(stream('server', [...names, 'listener'], `${multicast}Mbps`, { name: 'group' }));
  return oneCell(
    [...names.map((hosts, index) => ({ hosts, rate: `${rates[index]}Mbps` })), 'listener'],
    { loss, multicastRate: `${multicastRate}Mbps`, queue: { limit: 20 } },
    sessions,
    { duration: `${seconds + 0.5}s`, warmup: '500ms' },
  );
}
