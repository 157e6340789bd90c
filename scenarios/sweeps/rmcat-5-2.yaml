description: RFC 8867, case 5.2. Two flows on a link whose capacity changes
scenario:
  duration: 125s
  routers: [a, b]
  hosts: [{ name: s, count: 2 }, { name: r, count: 2 }]
  links:
    - { name: neck, from: a, to: b, delay: 48ms, bandwidth: 4000kbps, queue: { limitBytes: 150000 } }
    - { from: s, to: a, bandwidth: 100Mbps, delay: 1ms }
    - { from: b, to: r, bandwidth: 100Mbps, delay: 1ms }
  sessions:
    - { name: video-1, protocol: nada, sender: s-1, receivers: [r-1], stop: 124s, params: { maxRate: 1.5Mbps } }
    - { name: video-2, protocol: nada, sender: s-2, receivers: [r-2], stop: 124s, params: { maxRate: 1.5Mbps } }
    - { name: audio-1, protocol: cbr, sender: s-1, receivers: [r-1], stop: 124s, params: { rate: 20kbps, packetSize: 100 } }
    - { name: audio-2, protocol: cbr, sender: s-2, receivers: [r-2], stop: 124s, params: { rate: 20kbps, packetSize: 100 } }
  events:
    - { at: 25s, link: neck, set: { bandwidth: 2000kbps, queue: { limitBytes: 75000 } } }
    - { at: 50s, link: neck, set: { bandwidth: 3500kbps, queue: { limitBytes: 131250 } } }
    - { at: 75s, link: neck, set: { bandwidth: 1000kbps, queue: { limitBytes: 37500 } } }
    - { at: 100s, link: neck, set: { bandwidth: 2000kbps, queue: { limitBytes: 75000 } } }
compared: [video-1, video-2]
shownLinks: [neck]
vary:
  protocol: [nada, gcc]
seeds: 3
quick:
  seeds: 1
