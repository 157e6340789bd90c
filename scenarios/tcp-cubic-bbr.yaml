version: 1
name: tcp-cubic-bbr
description: CUBIC and BBR share 20 Mb/s, while the queue grows from one round trip's worth to ten
duration: 120s
warmup: 10s
routers: [left, right]
hosts: [{ name: server, count: 2 }, cubic, bbr]
links:
  - { from: server, to: left, bandwidth: 1Gbps, delay: 1ms }
  - { name: bottleneck, from: left, to: right, bandwidth: 20Mbps, delay: 18ms, queue: { limit: 67 } }
  - { from: right, to: cubic, bandwidth: 1Gbps, delay: 1ms }
  - { from: right, to: bbr, bandwidth: 1Gbps, delay: 1ms }
sessions:
  - { name: cubic, protocol: tcp, sender: server-1, receivers: [cubic], params: { variant: cubic, packetSize: 1500 } }
  - { name: bbr, protocol: tcp, sender: server-2, receivers: [bbr], params: { variant: bbr, packetSize: 1500 } }
events:
  - { at: 60s, link: bottleneck, set: { queue: { limit: 667 } } }
