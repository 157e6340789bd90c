version: 1
name: video-layers
description: Temporal and stored video in layers, with FEC that repairs it
duration: 12s
routers: [core]
hosts: [source, wired, radio]
links:
  - { from: source, to: core, bandwidth: 10Mbps, delay: 10ms }
  - { from: core, to: wired, bandwidth: 1.5Mbps, delay: 10ms }
  - { from: core, to: radio, bandwidth: 10Mbps, delay: 10ms, loss: { type: gilbert, rate: 8%, burst: 2 } }
sessions:
  - name: rlm
    protocol: rlm
    sender: source
    receivers: [wired]
    params: { layers: [32kbps, 64kbps, 128kbps] }
    video: { width: 64, length: 1s }
  - name: fec
    protocol: layered-fec
    sender: source
    receivers: [wired, radio]
    params: { initialLayers: 2, initialProtection: 3 }
    video: { width: 64, length: 1s, receivers: [radio] }
  - { name: whalm, protocol: whalm, sender: source, receivers: [radio], video: { width: 64, length: 1s } }
