description: RFC 8867, case 5.6. One flow beside a long TCP flow
scenario:
  duration: 120s
  routers: [a, b]
  hosts: [{ name: s, count: 1 }, { name: r, count: 1 }, server, client]
  links:
    - { name: neck, from: a, to: b, delay: 48ms, bandwidth: 2000kbps, queue: { limitBytes: 75000 } }
    - { from: s, to: a, bandwidth: 100Mbps, delay: 1ms }
    - { from: b, to: r, bandwidth: 100Mbps, delay: 1ms }
    - { from: server, to: a, bandwidth: 100Mbps, delay: 1ms }
    - { from: b, to: client, bandwidth: 100Mbps, delay: 1ms }
  sessions:
    - { name: video, protocol: nada, sender: s-1, receivers: [r-1], start: 5s, stop: 119s, params: { maxRate: 1.5Mbps } }
    - { name: download, protocol: tcp, sender: server, receivers: [client], stop: 119s, params: { sack: true } }
    - { name: audio, protocol: cbr, sender: s-1, receivers: [r-1], start: 5s, stop: 119s, params: { rate: 20kbps, packetSize: 100 } }
shownLinks: [neck]
vary:
  protocol: [nada, gcc]
  queue:
    300 ms: {}
    1 s: { links.neck.queue.limitBytes: 250000 }
seeds: 3
quick:
  seeds: 1
