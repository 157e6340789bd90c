version: 1
name: newreno-ecn
description: 8 NewReno flows, 16 Mb/s, RED that marks
duration: 220s
warmup: 20s
routers: [left, right]
hosts: [{ name: server, count: 8 }, { name: client, count: 8 }]
links:
  - { from: server, to: left, bandwidth: 100Mbps, delay: 1ms }
  - from: left
    to: right
    bandwidth: 16Mbps
    delay: 20ms
    queue: { type: red, limit: 400, minThreshold: 5, maxThreshold: 50, maxProbability: 1, weight: 0.002, ecn: true }
  - { from: right, to: client, bandwidth: 100Mbps, delay: 1ms }
sessions:
  - { name: ftp, protocol: tcp, sender: server, receivers: [client], params: { variant: newreno, ecn: true } }
