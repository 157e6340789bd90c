description: Links that reorder, duplicate and drop listed packets, and events that repeat, with a cell behind them
duration: 8s
warmup: 1s
routers: [core, edge, ap]
hosts: [source, caller, desk, { name: viewer, count: 3 }, { name: phone, count: 2 }]
links:
  - { from: source, to: core, bandwidth: 20Mbps, delay: 10ms, duplicate: 10% }
  - { from: caller, to: core, bandwidth: 20Mbps, delay: 10ms, loss: { type: list, packets: [3, 17, 40, 41] } }
  - name: neck
    from: core
    to: edge
    bandwidth: 4Mbps
    delay: 10ms
    queue: 20
    reorder: { rate: 5%, by: 8ms }
    duplicate: 5%
    reverse: { reorder: { rate: 10%, by: 60ms }, duplicate: 10% }
  - { name: last, from: edge, to: viewer, bandwidth: 2Mbps, delay: 10ms, loss: 5% }
  - { from: edge, to: desk, bandwidth: 8Mbps, delay: 10ms, reorder: { rate: 3%, by: 30ms } }
  - { from: edge, to: ap, bandwidth: 8Mbps, delay: 10ms, duplicate: 20% }
cells:
  - { accessPoint: ap, stations: [phone], delay: 10ms, loss: 10% }
sessions:
  - { name: channel, protocol: cbr, sender: source, receivers: [viewer, phone], params: { rate: 800kbps }, churn: { stay: 3s, away: 300ms } }
  - { name: call, protocol: nada, sender: caller, receivers: [desk] }
  - { name: download, protocol: tcp, sender: source, receivers: [desk], params: { variant: reno } }
events:
  - { at: 1500ms, for: 100ms, every: 2s, until: 6s, link: neck, set: { up: false } }
  - { at: 2s, for: 3s, link: last, set: { reorder: { rate: 20%, by: 25ms }, duplicate: 50% } }
  - { at: 3s, for: 500ms, every: 1s, link: { from: edge, to: viewer-2 }, set: { reorder: 0, loss: { type: list, packets: [1, 2, 5] } } }
  - { at: 2s, for: 1s, every: 2s, link: ap, set: { multicastRate: 24Mbps, loss: 30% } }
