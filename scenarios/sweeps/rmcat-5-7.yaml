description: RFC 8867, case 5.7. Two flows beside short TCP flows
scenario:
  duration: 300s
  routers: [a, b]
  hosts: [{ name: s, count: 2 }, { name: r, count: 2 }, server, { name: eager, count: 2 }, { name: idle, count: 8 }]
  links:
    - { name: neck, from: a, to: b, delay: 48ms, bandwidth: 2000kbps, queue: { limitBytes: 75000 } }
    - { from: s, to: a, bandwidth: 100Mbps, delay: 1ms }
    - { from: b, to: r, bandwidth: 100Mbps, delay: 1ms }
    - { from: server, to: a, bandwidth: 100Mbps, delay: 1ms }
    - { from: b, to: eager, bandwidth: 100Mbps, delay: 1ms }
    - { from: b, to: idle, bandwidth: 100Mbps, delay: 1ms }
  sessions:
    - { name: video-1, protocol: nada, sender: s-1, receivers: [r-1], start: 5s, stop: 299s, params: { maxRate: 1.5Mbps } }
    - { name: video-2, protocol: nada, sender: s-2, receivers: [r-2], start: 5s, stop: 299s, params: { maxRate: 1.5Mbps } }
    # Each of ten browsers fetches a page of 30 objects of 40 kB, as one transfer, and then rests (RFC 8868, section 5.1).
    # Two begin with a page, and eight with a rest.
    - { name: web-1, protocol: tcp, sender: server, receivers: [eager], params: { sack: true, size: 1200kB, gap: 10s, startWithin: 0s } }
    - { name: web-2, protocol: tcp, sender: server, receivers: [idle], params: { sack: true, size: 1200kB, gap: 10s, startWithin: 20s } }
    - { name: audio-1, protocol: cbr, sender: s-1, receivers: [r-1], start: 5s, stop: 299s, params: { rate: 20kbps, packetSize: 100 } }
    - { name: audio-2, protocol: cbr, sender: s-2, receivers: [r-2], start: 5s, stop: 299s, params: { rate: 20kbps, packetSize: 100 } }
compared: [video-1, video-2]
shownLinks: [neck]
vary:
  protocol: [nada, gcc]
seeds: 3
quick:
  seeds: 1
