/** One session from `a` to `b`, and one link between them. */
export function sessionOverLink(session, link = {}, rest = {}) {
  return {
    duration: '10s',
    hosts: ['a', 'b'],
    links: [{ from: 'a', to: 'b', bandwidth: '10Mbps', delay: '10ms', ...link }],
    sessions: [{ sender: 'a', receivers: ['b'], ...session }],
    ...rest,
  };
}

/** One link from `a` to `b` with constant-rate traffic over it. */
export const oneLink = (link, params, rest) => sessionOverLink({ protocol: 'cbr', params }, link, rest);

/** The events that take a link down and bring it up again. */
export const outage = (link, from, to) => [
  { at: from, link, set: { up: false } },
  { at: to, link, set: { up: true } },
];

/** The RLM paper's first topologies: a group of receivers behind each bottleneck. */
export function behindBottlenecks(bandwidths, count, session = {}) {
  return {
    duration: '600s',
    routers: ['core', ...bandwidths.map((_, index) => `edge${index}`)],
    hosts: ['source', ...bandwidths.map((_, index) => ({ name: `site${index}`, count }))],
    links: [
      { from: 'source', to: 'core', bandwidth: '10Mbps', delay: '10ms' },
      ...bandwidths.flatMap((bandwidth, index) => [
        { from: 'core', to: `edge${index}`, bandwidth, delay: '10ms', queue: { limit: 20 } },
        { from: `edge${index}`, to: `site${index}`, bandwidth: '10Mbps', delay: '10ms' },
      ]),
    ],
    sessions: [
      { protocol: 'rlm', sender: 'source', receivers: bandwidths.map((_, index) => `site${index}`), ...session },
    ],
  };
}

/** From `server` or `idle` to `client` takes 7 ms, or 42 ms when routes avoid the link `short`. `access` is the client's. */
export function withDetour(rest = {}, access = {}) {
  const link = (from, to, delay, more = {}) => ({
    from,
    to,
    bandwidth: '1Gbps',
    delay,
    queue: { limit: 1000 },
    ...more,
  });
  return {
    routing: { convergence: '200ms' },
    routers: ['a', 'b', 'c'],
    hosts: ['server', 'client', 'idle'],
    links: [
      link('server', 'a', '1ms'),
      link('idle', 'a', '1ms'),
      link('a', 'b', '5ms', { name: 'short' }),
      link('a', 'c', '20ms'),
      link('c', 'b', '20ms'),
      link('b', 'client', '1ms', { name: 'access', ...access }),
    ],
    ...rest,
  };
}
