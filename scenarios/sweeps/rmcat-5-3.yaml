description: RFC 8867, case 5.3. A flow each way, so that each one's reports are congested
scenario:
  duration: 100s
  routers: [a, b]
  hosts: [{ name: s, count: 2 }, { name: r, count: 2 }]
  links:
    - { name: neck, from: a, to: b, delay: 48ms, bandwidth: 2000kbps, queue: { limitBytes: 75000 } }
    - { from: s, to: a, bandwidth: 100Mbps, delay: 1ms }
    - { from: b, to: r, bandwidth: 100Mbps, delay: 1ms }
  sessions:
    - { name: video-1, protocol: nada, sender: s-1, receivers: [r-1], stop: 99s, params: { maxRate: 1.5Mbps } }
    - { name: video-2, protocol: nada, sender: r-2, receivers: [s-2], stop: 99s, params: { maxRate: 1.5Mbps } }
    - { name: audio-1, protocol: cbr, sender: s-1, receivers: [r-1], stop: 99s, params: { rate: 20kbps, packetSize: 100 } }
    - { name: audio-2, protocol: cbr, sender: r-2, receivers: [s-2], stop: 99s, params: { rate: 20kbps, packetSize: 100 } }
  events:
    - at: 20s
      link: neck
      set: { bandwidth: 1000kbps, queue: { limitBytes: 37500 }, reverse: { bandwidth: 2000kbps, queue: { limitBytes: 75000 } } }
    - at: 35s
      link: neck
      set: { bandwidth: 1000kbps, queue: { limitBytes: 37500 }, reverse: { bandwidth: 800kbps, queue: { limitBytes: 30000 } } }
    - at: 40s
      link: neck
      set: { bandwidth: 500kbps, queue: { limitBytes: 18750 }, reverse: { bandwidth: 800kbps, queue: { limitBytes: 30000 } } }
    - at: 60s
      link: neck
      set: { bandwidth: 2000kbps, queue: { limitBytes: 75000 }, reverse: { bandwidth: 800kbps, queue: { limitBytes: 30000 } } }
    - at: 70s
      link: neck
      set: { bandwidth: 2000kbps, queue: { limitBytes: 75000 }, reverse: { bandwidth: 2000kbps, queue: { limitBytes: 75000 } } }
compared: [video-1, video-2]
shownLinks: [neck]
vary:
  protocol: [nada, gcc]
  backward:
    congested: {}
    # The RFC's reference: only the forward path changes.
    clear:
      events:
        - at: 20s
          link: neck
          set: { bandwidth: 1000kbps, queue: { limitBytes: 37500 }, reverse: { bandwidth: 2000kbps, queue: { limitBytes: 75000 } } }
        - at: 40s
          link: neck
          set: { bandwidth: 500kbps, queue: { limitBytes: 18750 }, reverse: { bandwidth: 2000kbps, queue: { limitBytes: 75000 } } }
        - at: 60s
          link: neck
          set: { bandwidth: 2000kbps, queue: { limitBytes: 75000 }, reverse: { bandwidth: 2000kbps, queue: { limitBytes: 75000 } } }
seeds: 3
quick:
  seeds: 1
