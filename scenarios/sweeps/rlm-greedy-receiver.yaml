description: The picture of a receiver that takes more layers than its link carries, with drop-tail and priority drop
scenario:
  duration: 14s
  routers: [router]
  hosts: [source, receiver]
  links:
    - { from: source, to: router, bandwidth: 10Mbps, delay: 10ms, jitter: 20ms }
    - { name: bottleneck, from: router, to: receiver, bandwidth: 305kbps, delay: 10ms, queue: { limit: 30 } }
  sessions:
    # With no FEC channels and no adaptation, the receiver keeps the layers that it starts with.
    - name: video
      protocol: layered-fec
      sender: source
      receivers: [receiver]
      params: { layers: [100kbps, 100kbps, 100kbps, 100kbps, 100kbps, 100kbps], channels: [], adapt: false }
      video: { mode: stored, width: 128, playoutDelay: 3s }
vary:
  links.bottleneck.queue.type: [droptail, priority]
  sessions.video.params.initialLayers: [2, 3, 4, 6]
seeds: 10
quick:
  seeds: 2
