/**
 * A session named `video` from `source` to `viewer` over the link `neck`. `jam` adds constant-rate traffic of that
 * rate there, from `jamStart`.
 */
export function overBottleneck(session, { neck, lastHop, jam, jamStart = '10s', ...rest } = {}) {
  const cross = { protocol: 'cbr', sender: 'other', receivers: ['sink'], start: jamStart };
  return {
    duration: '120s',
    warmup: '80s',
    routers: ['near', 'far'],
    hosts: ['source', 'viewer', 'other', 'sink'],
    links: [
      { name: 'neck', from: 'near', to: 'far', bandwidth: '2Mbps', delay: '20ms', ...neck },
      { name: 'last-hop', from: 'far', to: 'viewer', bandwidth: '1Gbps', delay: '2ms', ...lastHop },
      { from: 'source', to: 'near', bandwidth: '1Gbps', delay: '2ms' },
      { from: 'other', to: 'near', bandwidth: '1Gbps', delay: '2ms' },
      { from: 'far', to: 'sink', bandwidth: '1Gbps', delay: '2ms' },
    ],
    sessions: [
      { name: 'video', sender: 'source', receivers: ['viewer'], ...session },
      ...(jam ? [{ ...cross, params: { rate: jam, jitter: true } }] : []),
    ],
    ...rest,
  };
}

export const radio = (rate) => ({ loss: { type: 'bernoulli', rate } });
