version: 1
name: repaired-loss
description: Both signals behind a radio whose repaired losses count for the rate, beside real losses and an outage
duration: 15s
routers: [edge]
hosts: [camera, { name: phone, count: 2 }]
links:
  - { name: uplink, from: camera, to: edge, bandwidth: 2Mbps, delay: 10ms, queue: { type: red, ecn: true } }
  - { from: edge, to: phone, bandwidth: 10Mbps, delay: 10ms, loss: { type: bernoulli, rate: 1% } }
sessions:
  - { name: marks, protocol: wmfc, sender: camera, receivers: [phone-1], params: { repairedLoss: 10%, maxRate: 1Mbps } }
  - { name: losses, protocol: wmfc-loss, sender: camera, receivers: [phone-2], params: { repairedLoss: 10% } }
events:
  - { at: 8s, link: uplink, set: { up: false } }
  - { at: 10s, link: uplink, set: { up: true } }
