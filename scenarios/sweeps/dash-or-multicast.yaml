description: 200 viewers behind mixed bottlenecks, served by DASH, by simulcast and by layered multicast
scenario:
  duration: 300s
  warmup: 100s
  routers: [origin, core, town, village]
  hosts: [studio, { name: fibre, count: 100 }, { name: dsl, count: 60 }, { name: rural, count: 40 }]
  links:
    - { from: studio, to: origin, bandwidth: 1Gbps, delay: 2ms }
    - { name: core, from: origin, to: core, bandwidth: 1Gbps, delay: 10ms }
    - { from: core, to: town, bandwidth: 1Gbps, delay: 5ms }
    # Too little for a stream each.
    - { from: core, to: village, bandwidth: 10Mbps, delay: 10ms, queue: { limit: 100 } }
    - { from: town, to: fibre, bandwidth: 20Mbps, delay: 5ms, queue: { limit: 50 } }
    - { from: town, to: dsl, bandwidth: { uniform: [400kbps, 2Mbps] }, delay: 15ms, queue: { limit: 20 } }
    - { from: village, to: rural, bandwidth: 5Mbps, delay: 10ms, queue: { limit: 20 } }
  sessions:
    - { name: video, protocol: dash, sender: studio, receivers: [fibre, dsl, rural], spread: 10s }
shownLinks: [core]
# Each offers from about 300 kb/s to 1.5 Mb/s.
vary:
  delivery:
    DASH: { sessions.video.params.ladder: [300kbps, 750kbps, 1.5Mbps] }
    simulcast:
      protocol: simulcast
      sessions.video.params.streams:
        - { minRate: 150kbps, maxRate: 300kbps, step: 50kbps }
        - { minRate: 350kbps, maxRate: 750kbps, step: 100kbps }
        - { minRate: 800kbps, maxRate: 1.5Mbps, step: 200kbps }
    layered: { protocol: rlm, sessions.video.params.layers: [300kbps, 450kbps, 750kbps] }
seeds: 3
quick:
  set: { duration: 20s, warmup: 10s }
  seeds: 1
