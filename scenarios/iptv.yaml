description: 2,000 viewers with lines of their own zap among three channels
duration: 60s
routers: [core, { name: exchange, count: 10 }]
hosts: [studio, { name: viewer, count: 2000 }]
links:
  - { from: studio, to: core, bandwidth: 1Gbps, delay: 5ms }
  - { name: backhaul, from: core, to: exchange, bandwidth: 10Mbps, delay: 10ms }
  - from: exchange
    to: viewer
    bandwidth: { lognormal: { median: 4Mbps, sigma: 0.5 } }
    delay: { uniform: [5ms, 25ms] }
    loss: { rate: { choice: [0%, 0.5%], weights: [9, 1] } }
    queue: { limit: 20 }
sessions:
  - { name: news, protocol: cbr, sender: studio, receivers: [viewer], params: { rate: 1.5Mbps, packetSize: 1356 } }
  - { name: sport, protocol: cbr, sender: studio, receivers: [viewer], params: { rate: 1.5Mbps, packetSize: 1356 } }
  - { name: film, protocol: cbr, sender: studio, receivers: [viewer], params: { rate: 1.5Mbps, packetSize: 1356 } }
zapping:
  - { hosts: [viewer], sessions: [news, sport, film], stay: 20s }
expect:
  - { receivers: viewer, figure: lossRate, over: p95, max: 2% }
  - { link: backhaul, figure: utilization, max: 80% }
