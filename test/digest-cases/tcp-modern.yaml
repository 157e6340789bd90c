version: 1
name: tcp-modern
description: CUBIC, BBR, DCTCP and short flows through marks, drops, random loss both ways, a stall and an outage
duration: 15s
routers: [left, right]
hosts: [server, cubic, bbr, dctcp, { name: browser, count: 2 }, phone]
links:
  - { from: server, to: left, bandwidth: 20Mbps, delay: 10ms }
  - name: bottleneck
    from: left
    to: right
    bandwidth: 4Mbps
    delay: 10ms
    queue: { type: red, limit: 40, minThreshold: 5, maxThreshold: 30, maxProbability: 0.1, weight: 0.02, ecn: true }
    loss: { type: bernoulli, rate: 0.5% }
    reverse: { loss: { type: bernoulli, rate: 2% } }
  - { from: right, to: cubic, bandwidth: 10Mbps, delay: 30ms }
  - { from: right, to: bbr, bandwidth: 1Mbps, delay: 10ms }
  - { from: right, to: dctcp, bandwidth: 10Mbps, delay: 10ms }
  - { from: right, to: browser, bandwidth: 10Mbps, delay: 10ms }
  - { from: right, to: phone, bandwidth: 10Mbps, delay: 10ms }
sessions:
  - { name: cubic, protocol: tcp, sender: server, receivers: [cubic], params: { variant: cubic } }
  - { name: bbr, protocol: tcp, sender: server, receivers: [bbr], params: { variant: bbr, delayedAck: true } }
  - { name: dctcp, protocol: tcp, sender: server, receivers: [dctcp], params: { variant: dctcp, delayedAck: true } }
  - name: web
    protocol: tcp
    sender: server
    receivers: [browser]
    params: { variant: bbr, size: 30000, sizeShape: 1.2, gap: 200ms }
  - { name: old-web, protocol: tcp, sender: server, receivers: [phone], params: { size: 9000, gap: 100ms } }
events:
  - { at: 3s, link: bottleneck, set: { delay: 600ms } }
  - { at: 3.1s, link: bottleneck, set: { delay: 10ms } }
  - { at: 12s, link: bottleneck, set: { up: false } }
  - { at: 13s, link: bottleneck, set: { up: true } }
