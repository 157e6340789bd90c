version: 1
name: tcp
description: Every TCP variant through marks, drops, random loss both ways and an outage
duration: 15s
routers: [left, right]
hosts: [server, tahoe, reno, newreno, capped]
links:
  - { from: server, to: left, bandwidth: 10Mbps, delay: 10ms }
  - name: bottleneck
    from: left
    to: right
    bandwidth: 2Mbps
    delay: 10ms
    queue: { type: red, limit: 20, minThreshold: 3, maxThreshold: 12, maxProbability: 0.2, weight: 0.02, ecn: true }
    loss: { type: bernoulli, rate: 1% }
    reverse: { loss: { type: bernoulli, rate: 2% } }
  - { from: right, to: tahoe, bandwidth: 10Mbps, delay: 10ms }
  - { from: right, to: reno, bandwidth: 10Mbps, delay: 10ms }
  - { from: right, to: newreno, bandwidth: 10Mbps, delay: 10ms }
  - { from: right, to: capped, bandwidth: 10Mbps, delay: 10ms }
sessions:
  - { name: tahoe, protocol: tcp, sender: server, receivers: [tahoe], params: { variant: tahoe, ecn: true } }
  - { name: reno, protocol: tcp, sender: server, receivers: [reno], params: { variant: reno, minTimeout: 200ms } }
  - { name: newreno, protocol: tcp, sender: server, receivers: [newreno], params: { ecn: true, startWithin: 0s } }
  - { name: capped, protocol: tcp, sender: server, receivers: [capped], params: { maxWindow: 6, packetSize: 576 } }
events:
  - { at: 8s, link: bottleneck, set: { up: false } }
  - { at: 10s, link: bottleneck, set: { up: true } }
