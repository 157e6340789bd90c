description: A slow queue goes on sending long after every node has fallen idle
duration: 30s
routers: [core, edge]
hosts: [source, viewer]
links:
  - { from: source, to: core, bandwidth: 10Mbps, delay: 10ms }
  - { from: core, to: edge, bandwidth: 9kbps, delay: 10ms, queue: codel }
  - { from: edge, to: viewer, bandwidth: 10Mbps, delay: 10ms }
sessions:
  - { protocol: cbr, sender: source, receivers: [viewer], stop: 1s, params: { rate: 2Mbps, jitter: true } }
