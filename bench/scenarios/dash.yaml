description: 500 DASH viewers on lines of 1 to 9 Mb/s
duration: 60s
routers: [core, { name: edge, count: 10 }]
hosts: [origin, { name: viewer, count: 500 }]
links:
  - { from: origin, to: core, bandwidth: 10Gbps, delay: 5ms, queue: 5000 }
  - { from: core, to: edge, bandwidth: 1Gbps, delay: 5ms, queue: 2000 }
  - { from: edge, to: viewer, bandwidth: { uniform: [1Mbps, 9Mbps] }, delay: 8ms }
sessions:
  - { protocol: dash, sender: origin, receivers: [viewer], spread: 5s, params: { packetSize: 1500 } }
