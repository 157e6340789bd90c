description: RLM's loss with RED in place of drop-tail at the bottleneck
scenario:
  duration: 600s
  routers: [router]
  hosts: [source, { name: receiver, count: 1 }]
  links:
    - { name: bottleneck, from: source, to: router, bandwidth: 1.5Mbps, delay: 10ms, queue: { limit: 20 } }
    - { from: router, to: receiver, bandwidth: 1.5Mbps, delay: 10ms, queue: { limit: 20 } }
  sessions:
    - { name: video, protocol: rlm, sender: source, receivers: [receiver], start: 30s, spread: 90s }
vary:
  # The paper gives neither a loss threshold nor RED's weight.
  setting:
    unfitted: {}
    fitted:
      sessions.video.params.lossThreshold: 10%
      links.bottleneck.queue.weight: 0.1
  queue:
    drop-tail: { links.bottleneck.queue: { limit: 20 } }
    RED: { links.bottleneck.queue.type: red }
  hosts.receiver.count: [1, 4, 16]
seeds: 15
quick:
  vary:
    hosts.receiver.count: [1, 4]
  seeds: 3
