/** `count` viewers behind one router. Each session, given by its own keys, goes from the studio to them all. */
export function audience(count, sessions, line = {}, rest = {}) {
  return {
    duration: '60s',
    routers: ['edge'],
    hosts: ['studio', { name: 'viewer', count }],
    links: [
      { name: 'feed', from: 'studio', to: 'edge', bandwidth: '100Mbps', delay: '5ms' },
      { name: 'line', from: 'edge', to: 'viewer', bandwidth: '8Mbps', delay: '10ms', ...line },
    ],
    sessions: [sessions].flat().map((session) => ({ sender: 'studio', receivers: ['viewer'], ...session })),
    ...rest,
  };
}

/** Packets of 1,000 bytes. */
export const channel = (name, rate = '80kbps', more = {}) => ({ name, protocol: 'cbr', params: { rate }, ...more });

/** The planned visits of a host to a session, in seconds. */
export function visitsIn({ flows, nodes, sessions }, host, session = sessions[0].name) {
  const node = nodes.findIndex(({ name }) => name === host);
  const flow = flows.find((one) => sessions[one.session].name === session && one.receivers.has(node));
  return flow.visits.get(node).map((visit) => visit.map((time) => time / 1e9));
}
