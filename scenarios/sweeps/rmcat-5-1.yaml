description: RFC 8867, case 5.1. One flow on a link whose capacity changes
scenario:
  duration: 100s
  routers: [a, b]
  hosts: [{ name: s, count: 1 }, { name: r, count: 1 }]
  links:
    - { name: neck, from: a, to: b, delay: 48ms, bandwidth: 1000kbps, queue: { limitBytes: 37500 } }
    - { from: s, to: a, bandwidth: 100Mbps, delay: 1ms }
    - { from: b, to: r, bandwidth: 100Mbps, delay: 1ms }
  sessions:
    # The RFC's usual limit of 1.5 Mb/s could not follow the second step.
    - { name: video, protocol: nada, sender: s-1, receivers: [r-1], stop: 99s, params: { maxRate: 3Mbps } }
    - { name: audio, protocol: cbr, sender: s-1, receivers: [r-1], stop: 99s, params: { rate: 20kbps, packetSize: 100 } }
  events:
    - { at: 40s, link: neck, set: { bandwidth: 2500kbps, queue: { limitBytes: 93750 } } }
    - { at: 60s, link: neck, set: { bandwidth: 600kbps, queue: { limitBytes: 22500 } } }
    - { at: 80s, link: neck, set: { bandwidth: 1000kbps, queue: { limitBytes: 37500 } } }
shownLinks: [neck]
vary:
  protocol: [nada, gcc]
  path:
    50 ms: {}
    100 ms: { links.neck.delay: 98ms }
    50 ms up to 1.5 Mb/s: { sessions.video.params.maxRate: 1.5Mbps }
    50 ms with jitter: { links.neck.jitter: 30ms }
seeds: 3
quick:
  seeds: 1
