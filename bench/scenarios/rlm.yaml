description: 100 RLM receivers behind 1.5 Mb/s
duration: 600s
routers: [core, edge]
hosts: [source, { name: viewer, count: 100 }]
links:
  - { from: source, to: core, bandwidth: 10Mbps, delay: 10ms }
  - { from: core, to: edge, bandwidth: 1.5Mbps, delay: 10ms, queue: { limit: 20 } }
  - { from: edge, to: viewer, bandwidth: 10Mbps, delay: 10ms }
sessions:
  - { name: video, protocol: rlm, sender: source, receivers: [viewer] }
