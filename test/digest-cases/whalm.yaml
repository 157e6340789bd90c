description: WHALM beside TCP, with a wireless LAN, and more receivers than its sender expects or can hear from
duration: 20s
warmup: 2s
routers: [core, cell, office]
hosts: [source, files, laptop, { name: phone, count: 20 }, { name: desk, count: 3 }]
links:
  - { from: source, to: core, bandwidth: 10Mbps, delay: 10ms }
  - { from: files, to: core, bandwidth: 10Mbps, delay: 10ms }
  - { from: core, to: cell, bandwidth: 400kbps, delay: 10ms, queue: { type: droptail, limit: 8 } }
  - { from: core, to: office, bandwidth: 1Mbps, delay: 10ms, queue: { type: droptail, limit: 12 } }
  - { from: cell, to: phone, bandwidth: 10Mbps, delay: 10ms, loss: { type: bernoulli, rate: 4% } }
  - { from: office, to: desk, bandwidth: 10Mbps, delay: 10ms }
  - { from: office, to: laptop, bandwidth: 10Mbps, delay: 10ms }
sessions:
  - protocol: whalm
    sender: source
    receivers: [phone, desk]
    spread: 1s
    params: { controlBandwidth: 1500bps, expectedReceivers: 1, maxPeriod: 3s, spikeMemory: 5s }
  - { protocol: tcp, sender: files, receivers: [laptop] }
