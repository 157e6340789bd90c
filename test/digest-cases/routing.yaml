version: 1
name: routing
description: Routes and trees that move, with a flap, a partition, a new cost, viewers who come and go, and a station that also has a cable
duration: 12s
routing: { convergence: 150ms }
routers: [a, b, c, d, e]
hosts: [studio, twin, phone, { name: viewer, count: 3 }, near]
links:
  - { from: studio, to: a, bandwidth: 10Mbps, delay: 5ms }
  - { name: ab, from: a, to: b, bandwidth: 2Mbps, delay: 10ms, leaveLatency: 200ms }
  - { name: bc, from: b, to: c, bandwidth: 2Mbps, delay: 5ms }
  - { name: ad, from: a, to: d, bandwidth: 2Mbps, delay: 30ms }
  - { name: de, from: d, to: e, bandwidth: 1Mbps, delay: 10ms, queue: { type: codel } }
  - { name: ec, from: e, to: c, bandwidth: 2Mbps, delay: 5ms, reverse: { delay: 15ms } }
  - { name: bd, from: b, to: d, bandwidth: 2Mbps, delay: 5ms, cost: 4, up: false }
  - { from: c, to: viewer, bandwidth: 10Mbps, delay: 5ms }
  - { from: d, to: near, bandwidth: 10Mbps, delay: 5ms }
  - { from: b, to: twin, bandwidth: 10Mbps, delay: 5ms }
  - { from: e, to: twin, bandwidth: 10Mbps, delay: 5ms }
  - { from: e, to: phone, bandwidth: 10Mbps, delay: 5ms }
sessions:
  - { name: channel, protocol: cbr, sender: studio, receivers: [viewer, twin, near, phone], params: { rate: 400kbps } }
  - name: streams
    protocol: simulcast
    sender: studio
    receivers: [viewer]
    churn: { stay: 3s, away: 500ms }
    params: { epoch: 1s, reportInterval: 500ms }
  - { name: upload, protocol: wmfc-loss, sender: twin, receivers: [studio], params: { maxRate: 500kbps } }
cells:
  - { accessPoint: b, stations: [phone] }
events:
  - { at: 2s, for: 2s, link: ab, set: { up: false } }
  - { at: 5s, for: 50ms, link: bc, set: { up: false } }
  - { at: 6s, for: 2s, link: bc, set: { up: false } }
  - { at: 6100ms, for: 1s, link: ec, set: { up: false } }
  - { at: 9s, link: bd, set: { up: true } }
  - { at: 10s, link: ad, set: { cost: 10 } }
