# The paper's second scenario (table 3). The 50 s that count follow the start-up.
version: 1
name: layered-fec-wireless
description: Layered FEC repairs about 10% loss on two wireless links
duration: 80s
warmup: 30s
routers: [node-1, node-2]
hosts: [node-0, node-3, node-4, node-5, node-6, node-7]
links:
  - { from: node-0, to: node-1, bandwidth: 10Mbps, delay: 10ms }
  - { from: node-6, to: node-1, bandwidth: 10Mbps, delay: 10ms }
  - { name: bottleneck, from: node-1, to: node-2, bandwidth: 1.5Mbps, delay: 100ms, queue: { type: droptail, limit: 50 } }
  - { from: node-2, to: node-7, bandwidth: 10Mbps, delay: 10ms }
  - { name: to-3, from: node-2, to: node-3, bandwidth: 10Mbps, delay: 10ms, loss: { type: gilbert, goodToBad: 0.09, badToGood: 0.85 } }
  - { name: to-4, from: node-2, to: node-4, bandwidth: 512kbps, delay: 10ms, queue: { type: droptail, limit: 50 }, loss: { type: gilbert, goodToBad: 0.09, badToGood: 0.85 } }
  - { name: to-5, from: node-1, to: node-5, bandwidth: 1Mbps, delay: 20ms, queue: { type: droptail, limit: 50 } }
sessions:
  - { name: video, protocol: layered-fec, sender: node-0, receivers: [node-3, node-4, node-5] }
  - { name: cross, protocol: cbr, sender: node-6, receivers: [node-7], params: { rate: 500kbps, jitter: true } }
