description: One RLM receiver finds the level that a 1.5 Mb/s link carries
scenario:
  duration: 600s
  hosts: [source, receiver]
  links:
    - { from: source, to: receiver, bandwidth: 1.5Mbps, delay: 10ms, queue: { limit: 20 } }
  sessions:
    - { name: video, protocol: rlm, sender: source, receivers: [receiver] }
vary:
  # The paper gives no loss threshold.
  setting:
    unfitted: {}
    fitted: { sessions.video.params.lossThreshold: 10% }
seeds: 100
series: true
quick:
  seeds: 5
