version: 1
name: scale-test-regions
description: 50,000 RLM receivers, 100 behind each of 500 bottlenecks of three sizes
duration: 60s
routers: [core, { name: slow, count: 150 }, { name: medium, count: 150 }, { name: fast, count: 200 }]
hosts: [source, { name: phone, count: 15000 }, { name: tablet, count: 15000 }, { name: television, count: 20000 }]
links:
  - { from: source, to: core, bandwidth: 100Mbps, delay: 10ms }
  - { from: core, to: slow, bandwidth: 300kbps, delay: 10ms, queue: { limit: 20 } }
  - { from: core, to: medium, bandwidth: 600kbps, delay: 10ms, queue: { limit: 20 } }
  - { from: core, to: fast, bandwidth: 1.5Mbps, delay: 10ms, queue: { limit: 20 } }
  - { from: slow, to: phone, bandwidth: 10Mbps, delay: 10ms }
  - { from: medium, to: tablet, bandwidth: 10Mbps, delay: 10ms }
  - { from: fast, to: television, bandwidth: 10Mbps, delay: 10ms }
sessions:
  - name: video
    protocol: rlm
    sender: source
    receivers: [phone, tablet, television]
    params:
      layers: [32kbps, 64kbps, 128kbps, 256kbps, 512kbps, 1024kbps]
