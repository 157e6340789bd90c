version: 1
name: mesh-ties
description: A grid whose paths tie in hops and delay, with senders on all sides and hosts that have two links
duration: 10s
routers: [a1, a2, a3, b1, b2, b3, c1, c2, c3]
hosts: [west, east, north, twin, neighbour]
links:
  - { from: b2, to: b3, bandwidth: 1Mbps, delay: 5ms }
  - { from: a1, to: b1, bandwidth: 1Mbps, delay: 5ms }
  - { from: c2, to: c3, bandwidth: 1Mbps, delay: 5ms }
  - { from: a1, to: a2, bandwidth: 1Mbps, delay: 5ms }
  - { from: b3, to: c3, bandwidth: 1Mbps, delay: 5ms }
  - { from: a2, to: b2, bandwidth: 1Mbps, delay: 5ms }
  - { from: c1, to: c2, bandwidth: 1Mbps, delay: 5ms }
  - { from: a3, to: a2, bandwidth: 1Mbps, delay: 5ms }
  - { from: b1, to: b2, bandwidth: 1Mbps, delay: 5ms }
  - { from: c2, to: b2, bandwidth: 1Mbps, delay: 5ms }
  - { from: b1, to: c1, bandwidth: 1Mbps, delay: 5ms }
  - { from: a3, to: b3, bandwidth: 1Mbps, delay: 5ms }
  - { from: west, to: a1, bandwidth: 10Mbps, delay: 1ms }
  - { from: east, to: c3, bandwidth: 10Mbps, delay: 1ms }
  - { from: north, to: a3, bandwidth: 10Mbps, delay: 1ms }
  - { from: twin, to: c2, bandwidth: 10Mbps, delay: 1ms }
  - { from: twin, to: b3, bandwidth: 10Mbps, delay: 1ms }
  - { from: neighbour, to: c1, bandwidth: 10Mbps, delay: 1ms }
  - { from: neighbour, to: twin, bandwidth: 10Mbps, delay: 40ms }
sessions:
  - { name: eastward, protocol: wmfc-loss, sender: west, receivers: [east, twin], params: { maxRate: 600kbps } }
  - { name: westward, protocol: wmfc-loss, sender: east, receivers: [west], params: { maxRate: 600kbps } }
  - { name: from-north, protocol: cbr, sender: north, receivers: [west, east, twin, neighbour], params: { rate: 200kbps } }
  - { name: from-twin, protocol: simulcast, sender: twin, receivers: [west, east, north, neighbour], params: { epoch: 1s, reportInterval: 500ms } }
