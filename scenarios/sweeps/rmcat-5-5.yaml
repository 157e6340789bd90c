description: RFC 8867, case 5.5. Five flows with delays from 10 to 150 ms
scenario:
  duration: 300s
  routers: [a, b]
  hosts: [{ name: s, count: 5 }, { name: r, count: 5 }]
  links:
    - { name: neck, from: a, to: b, delay: 8ms, bandwidth: 4000kbps, queue: { limitBytes: 150000 } }
    - { from: s-1, to: a, bandwidth: 100Mbps, delay: 1ms }
    - { from: s-2, to: a, bandwidth: 100Mbps, delay: 16ms }
    - { from: s-3, to: a, bandwidth: 100Mbps, delay: 41ms }
    - { from: s-4, to: a, bandwidth: 100Mbps, delay: 91ms }
    - { from: s-5, to: a, bandwidth: 100Mbps, delay: 141ms }
    - { from: b, to: r, bandwidth: 100Mbps, delay: 1ms }
  sessions:
    - { name: video-1, protocol: nada, sender: s-1, receivers: [r-1], stop: 299s, params: { maxRate: 1.5Mbps } }
    - { name: video-2, protocol: nada, sender: s-2, receivers: [r-2], start: 10s, stop: 299s, params: { maxRate: 1.5Mbps } }
    - { name: video-3, protocol: nada, sender: s-3, receivers: [r-3], start: 20s, stop: 299s, params: { maxRate: 1.5Mbps } }
    - { name: video-4, protocol: nada, sender: s-4, receivers: [r-4], start: 30s, stop: 299s, params: { maxRate: 1.5Mbps } }
    - { name: video-5, protocol: nada, sender: s-5, receivers: [r-5], start: 40s, stop: 299s, params: { maxRate: 1.5Mbps } }
    - { name: audio-1, protocol: cbr, sender: s-1, receivers: [r-1], stop: 299s, params: { rate: 20kbps, packetSize: 100 } }
    - { name: audio-2, protocol: cbr, sender: s-2, receivers: [r-2], start: 10s, stop: 299s, params: { rate: 20kbps, packetSize: 100 } }
    - { name: audio-3, protocol: cbr, sender: s-3, receivers: [r-3], start: 20s, stop: 299s, params: { rate: 20kbps, packetSize: 100 } }
    - { name: audio-4, protocol: cbr, sender: s-4, receivers: [r-4], start: 30s, stop: 299s, params: { rate: 20kbps, packetSize: 100 } }
    - { name: audio-5, protocol: cbr, sender: s-5, receivers: [r-5], start: 40s, stop: 299s, params: { rate: 20kbps, packetSize: 100 } }
compared: [video-1, video-2, video-3, video-4, video-5]
shownLinks: [neck]
vary:
  protocol: [nada, gcc]
seeds: 3
quick:
  seeds: 1
