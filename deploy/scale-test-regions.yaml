version: 1
name: scale-test-regions
description: 50,000 RLM receivers, 100 behind each of 500 bottlenecks of two sizes
# A session of this size climbs a level in about half a minute, and the bottlenecks carry two levels or three.
duration: 75s
routers: [core, { name: slow, count: 250 }, { name: fast, count: 250 }]
hosts: [source, { name: watch, count: 25000 }, { name: phone, count: 25000 }]
links:
  - { from: source, to: core, bandwidth: 100Mbps, delay: 10ms }
  - { from: core, to: slow, bandwidth: 150kbps, delay: 10ms, queue: { limit: 20 } }
  - { from: core, to: fast, bandwidth: 300kbps, delay: 10ms, queue: { limit: 20 } }
  - { from: slow, to: watch, bandwidth: 10Mbps, delay: 10ms }
  - { from: fast, to: phone, bandwidth: 10Mbps, delay: 10ms }
sessions:
  - name: video
    protocol: rlm
    sender: source
    receivers: [watch, phone]
    params:
      layers: [32kbps, 64kbps, 128kbps, 256kbps, 512kbps, 1024kbps]
