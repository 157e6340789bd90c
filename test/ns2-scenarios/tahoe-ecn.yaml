version: 1
name: tahoe-ecn
description: 6 Tahoe flows, 6 Mb/s, RED that marks
duration: 220s
warmup: 20s
routers: [left, right]
hosts: [{ name: server, count: 6 }, { name: client, count: 6 }]
links:
  - { from: server, to: left, bandwidth: 100Mbps, delay: 1ms }
  - from: left
    to: right
    bandwidth: 6Mbps
    delay: 25ms
    queue: { type: red, limit: 60, minThreshold: 5, maxThreshold: 15, maxProbability: 0.1, weight: 0.002, ecn: true }
  - { from: right, to: client, bandwidth: 100Mbps, delay: 1ms }
sessions:
  - { name: ftp, protocol: tcp, sender: server, receivers: [client], params: { variant: tahoe, ecn: true } }
