version: 1
name: realtime
description: GCC and NADA through marks, drops, lost reports and an outage
duration: 12s
routers: [core]
hosts: [caller, gcc, nada]
links:
  - { name: uplink, from: caller, to: core, bandwidth: 10Mbps, delay: 10ms, reverse: { loss: 10% } }
  - { from: core, to: gcc, bandwidth: 600kbps, delay: 20ms, jitter: 3ms, loss: 1% }
  - { from: core, to: nada, bandwidth: 400kbps, delay: 10ms, loss: 1%, queue: { type: codel, ecn: true } }
sessions:
  - { name: gcc, protocol: gcc, sender: caller, receivers: [gcc], params: { startRate: 800kbps } }
  - { name: nada, protocol: nada, sender: caller, receivers: [nada], params: { ecn: true } }
events:
  - { at: 7s, link: uplink, set: { up: false } }
  - { at: 8.5s, link: uplink, set: { up: true } }
