description: strata starts, meets TCP, radio loss, jitter, marks, a fall and an outage
duration: 30s
routers: [core, edge]
hosts: [source, server, desk, phone, tablet]
links:
  - { from: source, to: core, bandwidth: 100Mbps, delay: 5ms }
  - { from: server, to: core, bandwidth: 100Mbps, delay: 5ms }
  - { name: neck, from: core, to: edge, bandwidth: 900kbps, delay: 15ms, queue: { type: red, ecn: true }, leaveLatency: 300ms }
  - { from: edge, to: desk, bandwidth: 10Mbps, delay: 5ms }
  - { name: radio, from: edge, to: phone, bandwidth: 400kbps, delay: 5ms, loss: { type: gilbert, rate: 6%, burst: 3 } }
  - { from: core, to: tablet, bandwidth: 600kbps, delay: 10ms, jitter: 8ms }
sessions:
  - { protocol: strata, sender: source, receivers: [desk, phone, tablet], spread: 1s, params: { maxRate: 1.5Mbps } }
  - { protocol: tcp, sender: server, receivers: [desk], start: 6s }
events:
  - { at: 20s, link: neck, set: { bandwidth: 500kbps } }
  - { at: 22s, link: radio, set: { up: false } }
  - { at: 25s, link: radio, set: { up: true } }
