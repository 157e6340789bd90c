description: RLM's worst loss as the bottleneck's delay grows from 1 ms to 20 s
scenario:
  duration: 600s
  hosts: [source, receiver]
  links:
    - { name: bottleneck, from: source, to: receiver, bandwidth: 1.5Mbps, delay: 10ms, queue: { limit: 20 } }
  sessions:
    - { name: video, protocol: rlm, sender: source, receivers: [receiver], start: 30s, spread: 90s }
vary:
  # The paper gives no loss threshold.
  setting:
    unfitted: {}
    fitted: { sessions.video.params.lossThreshold: 10% }
  links.bottleneck.delay: [1ms, 3ms, 10ms, 30ms, 100ms, 300ms, 500ms, 1s, 2s, 3s, 5s, 10s, 20s]
seeds: 10
quick:
  seeds: 3
