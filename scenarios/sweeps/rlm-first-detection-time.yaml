description: How soon an RLM receiver converges when its first detection time and deviation are halved
scenario:
  duration: 120s
  hosts: [source, receiver]
  links:
    - { from: source, to: receiver, bandwidth: 1.5Mbps, delay: 10ms, queue: { limit: 20 } }
  sessions:
    - name: video
      protocol: rlm
      sender: source
      receivers: [receiver]
      params: { detectionTime: 2.5s, detectionDeviation: 1s }
seeds: 40
quick:
  seeds: 3
