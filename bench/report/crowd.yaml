description: 10,000 RLM receivers behind 50 bottlenecks, each with its own losses, so that no two series are alike
duration: 60s
routers: [core, { name: slow, count: 25 }, { name: fast, count: 25 }]
hosts: [source, { name: phone, count: 5000 }, { name: tablet, count: 5000 }]
links:
  - { from: source, to: core, bandwidth: 100Mbps, delay: 10ms }
  - { from: core, to: slow, bandwidth: 80kbps, delay: 10ms, queue: { limit: 10 } }
  - { from: core, to: fast, bandwidth: 200kbps, delay: 10ms, queue: { limit: 10 } }
  - { from: slow, to: phone, bandwidth: 10Mbps, delay: 10ms, jitter: 5ms, loss: { type: bernoulli, rate: 1% } }
  - { from: fast, to: tablet, bandwidth: 10Mbps, delay: 10ms, jitter: 5ms, loss: { type: bernoulli, rate: 1% } }
sessions:
  - protocol: rlm
    sender: source
    receivers: [phone, tablet]
    params: { layers: [16kbps, 32kbps, 64kbps, 128kbps], detectionTime: 1s, detectionDeviation: 200ms }
