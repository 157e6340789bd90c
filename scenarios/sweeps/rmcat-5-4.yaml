description: RFC 8867, case 5.4. Three flows that start one after another
scenario:
  duration: 120s
  routers: [a, b]
  hosts: [{ name: s, count: 3 }, { name: r, count: 3 }]
  links:
    - { name: neck, from: a, to: b, delay: 48ms, bandwidth: 3500kbps, queue: { limitBytes: 131250 } }
    - { from: s, to: a, bandwidth: 100Mbps, delay: 1ms }
    - { from: b, to: r, bandwidth: 100Mbps, delay: 1ms }
  sessions:
    - { name: video-1, protocol: nada, sender: s-1, receivers: [r-1], stop: 119s, params: { maxRate: 1.5Mbps } }
    - { name: video-2, protocol: nada, sender: s-2, receivers: [r-2], start: 20s, stop: 119s, params: { maxRate: 1.5Mbps } }
    - { name: video-3, protocol: nada, sender: s-3, receivers: [r-3], start: 40s, stop: 119s, params: { maxRate: 1.5Mbps } }
    - { name: audio-1, protocol: cbr, sender: s-1, receivers: [r-1], stop: 119s, params: { rate: 20kbps, packetSize: 100 } }
    - { name: audio-2, protocol: cbr, sender: s-2, receivers: [r-2], start: 20s, stop: 119s, params: { rate: 20kbps, packetSize: 100 } }
    - { name: audio-3, protocol: cbr, sender: s-3, receivers: [r-3], start: 40s, stop: 119s, params: { rate: 20kbps, packetSize: 100 } }
compared: [video-1, video-2, video-3]
shownLinks: [neck]
vary:
  protocol: [nada, gcc]
seeds: 3
quick:
  seeds: 1
