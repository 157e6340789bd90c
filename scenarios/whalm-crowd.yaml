version: 1
name: whalm-crowd
description: WHALM counts 1,000 receivers from a sample, and keeps their reports within 20 kb/s
duration: 120s
warmup: 30s
routers: [core, slow, medium, fast]
hosts:
  - source
  - { name: phone, count: 400 }
  - { name: tablet, count: 400 }
  - { name: desk, count: 200 }
links:
  - { from: source, to: core, bandwidth: 10Mbps, delay: 10ms }
  - { from: core, to: slow, bandwidth: 200kbps, delay: 30ms, queue: { type: droptail, limit: 8 } }
  - { from: core, to: medium, bandwidth: 400kbps, delay: 30ms, queue: { type: droptail, limit: 8 } }
  - { from: core, to: fast, bandwidth: 600kbps, delay: 30ms, queue: { type: droptail, limit: 8 } }
  - { from: slow, to: phone, bandwidth: 10Mbps, delay: 10ms, loss: { type: bernoulli, rate: 4% } }
  - { from: medium, to: tablet, bandwidth: 10Mbps, delay: 10ms, loss: { type: bernoulli, rate: 1% } }
  - { from: fast, to: desk, bandwidth: 10Mbps, delay: 10ms }
sessions:
  - { name: video, protocol: whalm, sender: source, receivers: [phone, tablet, desk] }
