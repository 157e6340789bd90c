description: HALM over a wireless hop, with reports sent as their timers expire
duration: 20s
routers: [core, cell]
hosts: [source, { name: phone, count: 4 }, desk]
links:
  - { from: source, to: core, bandwidth: 10Mbps, delay: 10ms }
  - { from: core, to: cell, bandwidth: 600kbps, delay: 10ms, queue: { type: droptail, limit: 8 } }
  - { from: cell, to: phone, bandwidth: 10Mbps, delay: 10ms, loss: { type: gilbert, rate: 4%, burst: 2 } }
  - { from: core, to: desk, bandwidth: 1Mbps, delay: 10ms }
sessions:
  - protocol: halm
    sender: source
    receivers: [phone, desk]
    params: { period: 3s, spreadReports: false, expectedReceivers: 5 }
