version: 1
name: demo
description: RLM with receivers behind three different bottlenecks
duration: 300s
routers: [core, cellular, dsl, cable]
hosts: [source, phone, tablet, laptop, desktop, television]
links:
  - { from: source, to: core, bandwidth: 10Mbps, delay: 10ms }
  - { name: slow, from: core, to: cellular, bandwidth: 300kbps, delay: 10ms, queue: { limit: 20 } }
  - { name: medium, from: core, to: dsl, bandwidth: 600kbps, delay: 10ms, queue: { limit: 20 } }
  - { name: fast, from: core, to: cable, bandwidth: 1.5Mbps, delay: 10ms, queue: { limit: 20 } }
  - { from: cellular, to: phone, bandwidth: 10Mbps, delay: 10ms }
  - { from: dsl, to: tablet, bandwidth: 10Mbps, delay: 10ms }
  - { from: dsl, to: laptop, bandwidth: 10Mbps, delay: 10ms }
  - { from: cable, to: desktop, bandwidth: 10Mbps, delay: 10ms }
  - { from: cable, to: television, bandwidth: 10Mbps, delay: 10ms }
sessions:
  - name: video
    protocol: rlm
    sender: source
    receivers: [phone, tablet, laptop, desktop, television]
    params:
      layers: [32kbps, 64kbps, 128kbps, 256kbps, 512kbps, 1024kbps]
