description: RLM with half of the receivers behind a link of half the rate
scenario:
  duration: 600s
  routers: [first, second]
  hosts: [source, { name: near, count: 1 }, { name: far, count: 1 }]
  links:
    - { from: source, to: first, bandwidth: 1.5Mbps, delay: 10ms, queue: { limit: 20 } }
    - { from: first, to: near, bandwidth: 1.5Mbps, delay: 10ms, queue: { limit: 20 } }
    - { name: narrow, from: first, to: second, bandwidth: 750kbps, delay: 10ms, queue: { limit: 20 } }
    - { from: second, to: far, bandwidth: 1.5Mbps, delay: 10ms, queue: { limit: 20 } }
  sessions:
    - { name: video, protocol: rlm, sender: source, receivers: [near, far], start: 30s, spread: 90s }
vary:
  # The paper gives no loss threshold.
  setting:
    unfitted: {}
    fitted: { sessions.video.params.lossThreshold: 10% }
  network:
    mixed: {}
    even: { links.narrow.bandwidth: 1.5Mbps }
  receivers:
    2: { hosts.near.count: 1, hosts.far.count: 1 }
    8: { hosts.near.count: 4, hosts.far.count: 4 }
    32: { hosts.near.count: 16, hosts.far.count: 16 }
    128: { hosts.near.count: 64, hosts.far.count: 64 }
seeds: 10
quick:
  vary:
    receivers:
      2: { hosts.near.count: 1, hosts.far.count: 1 }
      32: { hosts.near.count: 16, hosts.far.count: 16 }
  seeds: 3
