version: 1
name: dash
description: Players with both rules that rest, stall, come and go, and lose requests
duration: 12s
routers: [core]
hosts: [server, tv, phone]
links:
  - { name: neck, from: server, to: core, bandwidth: 2Mbps, delay: 10ms, reverse: { loss: 5% } }
  - { from: core, to: tv, bandwidth: 10Mbps, delay: 10ms }
  - { from: core, to: phone, bandwidth: 1Mbps, delay: 20ms, loss: 1% }
sessions:
  - { name: bola, protocol: dash, sender: server, receivers: [tv], params: { segment: 500ms, buffer: 2s } }
  - name: throughput
    protocol: dash
    sender: server
    receivers: [phone]
    churn: { stay: 4s, away: 1s }
    params: { algorithm: throughput, variant: newreno, segment: 500ms, buffer: 2s }
events:
  - { at: 5s, link: neck, set: { up: false } }
  - { at: 7.5s, link: neck, set: { up: true } }
