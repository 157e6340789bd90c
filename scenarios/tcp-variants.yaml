version: 1
name: tcp-variants
description: Tahoe, Reno and NewReno, two flows each, share 10 Mb/s behind a RED queue
duration: 120s
warmup: 20s
routers: [left, right]
hosts:
  - { name: server, count: 2 }
  - { name: tahoe, count: 2 }
  - { name: reno, count: 2 }
  - { name: newreno, count: 2 }
links:
  - { from: server, to: left, bandwidth: 100Mbps, delay: 1ms }
  - name: bottleneck
    from: left
    to: right
    bandwidth: 10Mbps
    delay: 20ms
    queue: { type: red, limit: 100, minThreshold: 10, maxThreshold: 30, maxProbability: 0.1, weight: 0.002 }
  - { from: right, to: tahoe, bandwidth: 100Mbps, delay: 1ms }
  - { from: right, to: reno, bandwidth: 100Mbps, delay: 1ms }
  - { from: right, to: newreno, bandwidth: 100Mbps, delay: 1ms }
sessions:
  - { name: tahoe, protocol: tcp, sender: server, receivers: [tahoe], params: { variant: tahoe } }
  - { name: reno, protocol: tcp, sender: server, receivers: [reno], params: { variant: reno } }
  - { name: newreno, protocol: tcp, sender: server, receivers: [newreno], params: { variant: newreno } }
