description: RLM behind two bottlenecks, with receivers that start apart and a link that goes down
duration: 40s
routers: [core, { name: edge, count: 2 }]
hosts: [source, { name: viewer, count: 6 }]
links:
  - { from: source, to: core, bandwidth: 10Mbps, delay: 10ms }
  - { from: core, to: edge-1, bandwidth: 300kbps, delay: 10ms, queue: { limit: 10 } }
  - { from: core, to: edge-2, bandwidth: 600kbps, delay: 15ms, queue: { type: red, limit: 30, weight: 0.05 } }
  - { from: edge, to: viewer, bandwidth: 10Mbps, delay: 10ms }
sessions:
  - { protocol: rlm, sender: source, receivers: [viewer], spread: 5s, params: { minJoinTimer: 1s, detectionTime: 1s, detectionDeviation: 200ms } }
events:
  - { at: 25s, link: { from: core, to: edge-2 }, set: { up: false } }
  - { at: 28s, link: { from: core, to: edge-2 }, set: { up: true } }
