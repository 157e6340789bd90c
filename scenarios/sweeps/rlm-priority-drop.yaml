description: What RLM's failed experiments cost as the session grows, with drop-tail and priority drop
scenario:
  duration: 600s
  routers: [router]
  hosts: [source, { name: receiver, count: 1 }]
  links:
    - { name: bottleneck, from: source, to: router, bandwidth: 1.5Mbps, delay: 10ms, queue: { limit: 20 } }
    - { from: router, to: receiver, bandwidth: 10Mbps, delay: 10ms }
  sessions:
    - { name: video, protocol: rlm, sender: source, receivers: [receiver], start: 30s, spread: 90s }
vary:
  links.bottleneck.queue.type: [droptail, priority]
  hosts.receiver.count: [1, 4, 16, 32]
seeds: 10
quick:
  vary:
    hosts.receiver.count: [1, 16]
  seeds: 3
