description: Independent RLM sessions on one link that grows with their number
scenario:
  duration: 600s
  routers: [left, right]
  hosts: [{ name: source, count: 2 }, { name: receiver, count: 2 }]
  links:
    - { from: source, to: left, bandwidth: 10Mbps, delay: 10ms }
    - { name: shared, from: left, to: right, bandwidth: 3Mbps, delay: 10ms, queue: { limit: 45 } }
    - { from: right, to: receiver, bandwidth: 10Mbps, delay: 10ms }
  sessions:
    - { name: video, protocol: rlm, sender: source, receivers: [receiver], start: 30s, spread: 90s }
vary:
  # The paper gives no loss threshold.
  setting:
    unfitted: {}
    fitted: { sessions.video.params.lossThreshold: 10% }
  # Each pair adds 1.5 Mb/s, and twice what that carries in the 60 ms round trip to the queue.
  pairs:
    2: { hosts.source.count: 2, hosts.receiver.count: 2, links.shared.bandwidth: 3Mbps, links.shared.queue.limit: 45 }
    4: { hosts.source.count: 4, hosts.receiver.count: 4, links.shared.bandwidth: 6Mbps, links.shared.queue.limit: 90 }
    8: { hosts.source.count: 8, hosts.receiver.count: 8, links.shared.bandwidth: 12Mbps, links.shared.queue.limit: 180 }
    16: { hosts.source.count: 16, hosts.receiver.count: 16, links.shared.bandwidth: 24Mbps, links.shared.queue.limit: 360 }
    32: { hosts.source.count: 32, hosts.receiver.count: 32, links.shared.bandwidth: 48Mbps, links.shared.queue.limit: 720 }
seeds: 10
series: true
quick:
  vary:
    pairs:
      2: { hosts.source.count: 2, hosts.receiver.count: 2, links.shared.bandwidth: 3Mbps, links.shared.queue.limit: 45 }
      8: { hosts.source.count: 8, hosts.receiver.count: 8, links.shared.bandwidth: 12Mbps, links.shared.queue.limit: 180 }
  seeds: 3
