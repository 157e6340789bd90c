# The paper's third scenario (figure 10). Node 3 has 1 Mb/s to spare, then 600 kb/s, then 750 kb/s.
version: 1
name: layered-fec-changing
description: Layered FEC gives up quality for protection as bandwidth falls and loss rises
duration: 100s
routers: [node-1, node-2]
hosts: [node-0, node-3, node-6, node-7]
links:
  - { from: node-0, to: node-1, bandwidth: 10Mbps, delay: 10ms }
  - { from: node-6, to: node-1, bandwidth: 10Mbps, delay: 10ms }
  - { name: bottleneck, from: node-1, to: node-2, bandwidth: 1.5Mbps, delay: 100ms, queue: { type: droptail, limit: 50 } }
  - { from: node-2, to: node-7, bandwidth: 10Mbps, delay: 10ms }
  - { name: to-3, from: node-2, to: node-3, bandwidth: 10Mbps, delay: 10ms, loss: { type: bernoulli, rate: 3% } }
sessions:
  - name: video
    protocol: layered-fec
    sender: node-0
    receivers: [node-3]
    params: { initialLayers: 3, initialProtection: 1 }
  - { name: light, protocol: cbr, sender: node-6, receivers: [node-7], stop: 25s, params: { rate: 500kbps, jitter: true } }
  - { name: heavy, protocol: cbr, sender: node-6, receivers: [node-7], start: 25s, stop: 50s, params: { rate: 900kbps, jitter: true } }
  - { name: medium, protocol: cbr, sender: node-6, receivers: [node-7], start: 50s, params: { rate: 750kbps, jitter: true } }
events:
  - { at: 50s, link: to-3, set: { loss: { type: bernoulli, rate: 10% } } }
