version: 1
name: video-streams
description: Switched and stored video in streams, with link-layer repair and frames that come late
duration: 12s
routers: [core]
hosts: [source, radio]
links:
  - { from: source, to: core, bandwidth: 10Mbps, delay: 10ms }
  - from: core
    to: radio
    bandwidth: 1.5Mbps
    delay: 20ms
    queue: { type: red, ecn: true }
    loss: { type: bernoulli, rate: 20%, retries: 1 }
sessions:
  - { name: simulcast, protocol: simulcast, sender: source, receivers: [radio], video: { width: 64, length: 1s } }
  - name: live
    protocol: wmfc
    sender: source
    receivers: [radio]
    params: { maxRate: 600kbps }
    video: { width: 64, length: 1s, playoutDelay: 150ms }
  - name: stored
    protocol: wmfc
    sender: source
    receivers: [radio]
    start: 1s
    params: { maxRate: 600kbps }
    video: { width: 64, length: 1s, mode: stored }
