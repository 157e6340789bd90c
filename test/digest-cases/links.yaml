description: Constant-rate traffic over every option of a link, a trace and retries among them
duration: 12s
warmup: 1s
routers: [core, edge]
hosts: [source, { name: viewer, count: 4 }]
links:
  - { from: source, to: core, bandwidth: 10Mbps, delay: 10ms, jitter: 4ms }
  - { name: cell, from: core, to: edge, trace: links.trace, delay: 20ms, queue: { limit: 8 } }
  - { from: edge, to: viewer-1, bandwidth: 2Mbps, delay: 10ms, loss: { rate: 20%, retries: 2 } }
  - { from: edge, to: viewer-2, bandwidth: 2Mbps, delay: 10ms, loss: { type: gilbert, rate: 5%, burst: 4 } }
  - { from: edge, to: viewer-3, bandwidth: 800kbps, delay: 10ms, queue: { type: red, gentle: true, spacing: wait } }
  - { from: edge, to: viewer-4, bandwidth: 2Mbps, delay: 30ms, reverse: { bandwidth: 100kbps, loss: { rate: 1% } } }
sessions:
  - { name: down, protocol: cbr, sender: source, receivers: [viewer], spread: 2s, params: { rate: 1.2Mbps, jitter: true } }
  - { name: up, protocol: cbr, sender: viewer-4, receivers: [source], stop: 9s, params: { rate: 120kbps, packetSize: 300 } }
events:
  - { at: 4s, link: { from: edge, to: viewer-4 }, set: { delay: 10ms } }
  - { at: 8s, link: cell, set: { bandwidth: 1Mbps } }
