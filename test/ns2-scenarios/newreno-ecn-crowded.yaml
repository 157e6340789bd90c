version: 1
name: newreno-ecn-crowded
description: 64 NewReno flows, 8 Mb/s, RED that marks, windows of 1 to 2
duration: 120s
warmup: 20s
routers: [left, right]
hosts: [{ name: server, count: 64 }, { name: client, count: 64 }]
links:
  - { from: server, to: left, bandwidth: 100Mbps, delay: 1ms }
  - from: left
    to: right
    bandwidth: 8Mbps
    delay: 20ms
    queue: { type: red, limit: 400, minThreshold: 10, maxThreshold: 100, maxProbability: 1, weight: 0.002, ecn: true }
  - { from: right, to: client, bandwidth: 100Mbps, delay: 1ms }
sessions:
  - { name: ftp, protocol: tcp, sender: server, receivers: [client], params: { variant: newreno, ecn: true } }
