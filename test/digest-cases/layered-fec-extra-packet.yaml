version: 1
name: layered-fec-extra-packet
duration: 25s
routers: [core, edge]
hosts: [source, wired, radio]
links:
  - { from: source, to: core, bandwidth: 10Mbps, delay: 10ms }
  - { from: core, to: edge, bandwidth: 1.2Mbps, delay: 10ms, queue: { type: droptail, limit: 20 } }
  - { from: edge, to: wired, bandwidth: 600kbps, delay: 10ms }
  - { from: edge, to: radio, bandwidth: 10Mbps, delay: 10ms, loss: { type: gilbert, rate: 8%, burst: 2 } }
sessions:
  - { name: video, protocol: layered-fec, sender: source, receivers: [wired, radio], params: { probing: extra-packet, layers: [300kbps, 200kbps, 250kbps], channels: [{ badToGood: 0.9, goodToBad: 0.1 }], blockFailure: [0.1%, 1%], probePeriod: 5s } }
events:
  - { at: 15s, link: { from: core, to: edge }, set: { bandwidth: 500kbps } }
