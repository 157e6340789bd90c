version: 1
name: mesh-reverse
description: Ways back that are slower than others, which replies take all the same, and an outage that no route avoids
duration: 10s
routers: [left, upper, lower, right]
hosts: [a, b, { name: viewer, count: 2 }]
links:
  - { from: a, to: left, bandwidth: 10Mbps, delay: 1ms }
  - { name: quick, from: left, to: upper, bandwidth: 1Mbps, delay: 5ms, reverse: { delay: 30ms } }
  - { from: upper, to: right, bandwidth: 1Mbps, delay: 5ms, reverse: { delay: 20ms } }
  - { name: slow, from: left, to: lower, bandwidth: 1Mbps, delay: 15ms, reverse: { delay: 2ms } }
  - { from: lower, to: right, bandwidth: 1Mbps, delay: 15ms, reverse: { delay: 3ms } }
  - { from: right, to: b, bandwidth: 10Mbps, delay: 1ms }
  - { from: right, to: viewer, bandwidth: 10Mbps, delay: 2ms, leaveLatency: 300ms }
sessions:
  - { name: there, protocol: wmfc-loss, sender: a, receivers: [b], params: { maxRate: 500kbps } }
  - { name: back, protocol: wmfc-loss, sender: b, receivers: [a], params: { maxRate: 500kbps } }
  - { name: streams, protocol: simulcast, sender: a, receivers: [viewer, b], params: { epoch: 1s, reportInterval: 500ms } }
  - { name: channel, protocol: cbr, sender: b, receivers: [a, viewer], spread: 6s, params: { rate: 200kbps } }
events:
  - { at: 3s, link: slow, set: { delay: 1ms } }
  - { at: 5s, link: quick, set: { up: false } }
  - { at: 6s, link: quick, set: { up: true } }
