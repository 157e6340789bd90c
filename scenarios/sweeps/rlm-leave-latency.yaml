description: RLM's loss as routers go on forwarding for longer after a leave
scenario:
  duration: 600s
  routers: [router]
  hosts: [source, receiver]
  links:
    - { name: bottleneck, from: source, to: router, bandwidth: 1.5Mbps, delay: 10ms, queue: { limit: 20 } }
    - { name: lan, from: router, to: receiver, bandwidth: 10Mbps, delay: 10ms }
  sessions:
    - { name: video, protocol: rlm, sender: source, receivers: [receiver], start: 30s, spread: 90s }
vary:
  links.lan.leaveLatency: [0s, 500ms, 1s, 2s, 3s, 5s, 10s]
seeds: 10
series: true
quick:
  seeds: 3
