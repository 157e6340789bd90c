version: 1
name: cbr-overload
description: 2 Mb/s of UDP into 1.5 Mb/s, a drop-tail queue of 20
duration: 110s
warmup: 10s
routers: [left]
hosts: [source, right]
links:
  - { from: source, to: left, bandwidth: 100Mbps, delay: 1ms }
  - { from: left, to: right, bandwidth: 1.5Mbps, delay: 10ms, queue: { type: droptail, limit: 20 } }
sessions:
  - { name: udp, protocol: cbr, sender: source, receivers: [right], params: { rate: 2Mbps } }
