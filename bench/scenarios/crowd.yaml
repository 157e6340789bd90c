description: One session to many receivers, 100 behind each 1.5 Mb/s link
duration: 60s
routers: [core, { name: edge, count: 100 }]
hosts: [source, { name: viewer, count: 10000 }]
links:
  - { from: source, to: core, bandwidth: 100Mbps, delay: 10ms }
  - { from: core, to: edge, bandwidth: 1.5Mbps, delay: 10ms, queue: { limit: 20 } }
  - { from: edge, to: viewer, bandwidth: 10Mbps, delay: 10ms }
sessions:
  - { name: video, protocol: cbr, sender: source, receivers: [viewer] }
