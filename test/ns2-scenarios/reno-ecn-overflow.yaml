version: 1
name: reno-ecn-overflow
description: 24 Reno flows, 6 Mb/s, RED that marks and, past its upper threshold, drops
duration: 220s
warmup: 20s
routers: [left, right]
hosts: [{ name: server, count: 24 }, { name: client, count: 24 }]
links:
  - { from: server, to: left, bandwidth: 100Mbps, delay: 1ms }
  - from: left
    to: right
    bandwidth: 6Mbps
    delay: 25ms
    queue: { type: red, limit: 60, minThreshold: 5, maxThreshold: 15, maxProbability: 0.1, weight: 0.002, ecn: true }
  - { from: right, to: client, bandwidth: 100Mbps, delay: 1ms }
sessions:
  - { name: ftp, protocol: tcp, sender: server, receivers: [client], params: { variant: reno, ecn: true } }
