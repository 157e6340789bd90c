version: 1
name: mixed-round-trips
description: 4 near and 4 far NewReno flows, 10 Mb/s, RED that drops
duration: 320s
warmup: 20s
routers: [left, right]
hosts: [{ name: near, count: 4 }, { name: far, count: 4 }, { name: near-client, count: 4 }, { name: far-client, count: 4 }]
links:
  - { from: near, to: left, bandwidth: 100Mbps, delay: 1ms }
  - { from: far, to: left, bandwidth: 100Mbps, delay: 40ms }
  - from: left
    to: right
    bandwidth: 10Mbps
    delay: 10ms
    queue: { type: red, limit: 100, minThreshold: 10, maxThreshold: 30, maxProbability: 0.1, weight: 0.002, ecn: false }
  - { from: right, to: near-client, bandwidth: 100Mbps, delay: 1ms }
  - { from: right, to: far-client, bandwidth: 100Mbps, delay: 1ms }
sessions:
  - { name: near, protocol: tcp, sender: near, receivers: [near-client], params: { variant: newreno } }
  - { name: far, protocol: tcp, sender: far, receivers: [far-client], params: { variant: newreno } }
