description: 1 Mb/s multicast to 1,000 receivers
duration: 20s
routers: [core, { name: edge, count: 10 }]
hosts: [source, { name: viewer, count: 1000 }]
links:
  - { from: source, to: core, bandwidth: 100Mbps, delay: 10ms }
  - { from: core, to: edge, bandwidth: 10Mbps, delay: 10ms, queue: { limit: 20 } }
  - { from: edge, to: viewer, bandwidth: 10Mbps, delay: 10ms }
sessions:
  - { name: video, protocol: cbr, sender: source, receivers: [viewer], params: { rate: 1Mbps } }
