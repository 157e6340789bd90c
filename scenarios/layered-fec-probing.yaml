# The paper's figures 7 and 8. A stream of 400 kb/s probes for 500 kb/s, and never moves.
# The queue never overflows, so that each probe is judged by its delays alone, as in the paper's separate tests.
version: 1
name: layered-fec-probing
description: How often one probe at 500 kb/s errs when 550 kb/s are to spare
duration: 250s
routers: [node-1, node-2]
hosts: [node-0, node-3, node-6, node-7]
links:
  - { from: node-0, to: node-1, bandwidth: 10Mbps, delay: 10ms }
  - { from: node-6, to: node-1, bandwidth: 10Mbps, delay: 10ms }
  - { name: bottleneck, from: node-1, to: node-2, bandwidth: 1.5Mbps, delay: 100ms, queue: { type: droptail, limit: 2000 } }
  - { from: node-2, to: node-7, bandwidth: 10Mbps, delay: 10ms }
  - { name: to-3, from: node-2, to: node-3, bandwidth: 10Mbps, delay: 10ms }
sessions:
  - name: video
    protocol: layered-fec
    sender: node-0
    receivers: [node-3]
    params: { layers: [400kbps, 100kbps], channels: [], probePeriod: 5s, adapt: false }
  - { name: cross, protocol: cbr, sender: node-6, receivers: [node-7], params: { rate: 950kbps, jitter: true } }
