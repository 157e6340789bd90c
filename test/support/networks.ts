/** One link from `a` to `b` with constant-rate traffic over it. */
export function oneLink(link, params, rest = {}) {
  return {
    duration: '10s',
    hosts: ['a', 'b'],
    links: [{ from: 'a', to: 'b', bandwidth: '10Mbps', delay: '10ms', ...link }],
    sessions: [{ protocol: 'cbr', sender: 'a', receivers: ['b'], params }],
    ...rest,
  };
}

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
