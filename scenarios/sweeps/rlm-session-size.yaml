description: RLM's worst loss and convergence time with 1 to 128 receivers behind one bottleneck
scenario:
  duration: 600s
  routers: [router]
  hosts: [source, { name: receiver, count: 1 }]
  links:
    - { from: source, to: router, bandwidth: 1.5Mbps, delay: 10ms, queue: { limit: 20 } }
    - { from: router, to: receiver, bandwidth: 1.5Mbps, delay: 10ms, queue: { limit: 20 } }
  sessions:
    - { name: video, protocol: rlm, sender: source, receivers: [receiver], start: 30s, spread: 90s }
vary:
  # The paper gives no loss threshold.
  setting:
    unfitted: {}
    fitted: { sessions.video.params.lossThreshold: 10% }
  hosts.receiver.count: [1, 2, 4, 8, 16, 32, 64, 128]
seeds: 10
quick:
  vary:
    hosts.receiver.count: [1, 4, 16, 64]
  seeds: 3
