version: 1
name: wmfc
description: Both signals, both models and both ways of counting, with radio loss and an outage
duration: 20s
routers: [left, right]
hosts: [camera, { name: phone, count: 4 }]
links:
  - { from: camera, to: left, bandwidth: 10Mbps, delay: 10ms }
  - name: bottleneck
    from: left
    to: right
    bandwidth: 2Mbps
    delay: 10ms
    queue: { type: red, limit: 50, minThreshold: 3, maxThreshold: 30, maxProbability: 1, weight: 0.01, ecn: true }
  - { from: right, to: phone, bandwidth: 10Mbps, delay: 10ms, loss: { type: bernoulli, rate: 3% } }
sessions:
  - { name: marks, protocol: wmfc, sender: camera, receivers: [phone-1], stop: 19s, params: { rampThreshold: 4000 } }
  - name: marks-by-report
    protocol: wmfc
    sender: camera
    receivers: [phone-2]
    params: { model: floyd, counting: report, maxRate: 1Mbps }
  - { name: losses, protocol: wmfc-loss, sender: camera, receivers: [phone-3], params: { maxRate: 1Mbps } }
  - name: losses-by-report
    protocol: wmfc-loss
    sender: camera
    receivers: [phone-4]
    params: { counting: report, maxRate: 1Mbps, reportInterval: 500ms }
events:
  - { at: 8s, link: bottleneck, set: { up: false } }
  - { at: 14s, link: bottleneck, set: { up: true } }
