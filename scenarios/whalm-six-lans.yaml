# The network of the WHALM paper's Fig. 4. The paper gives no rates or delays, so these are inferred. Each
# LAN's queue holds about what its link carries in a round trip of 100 ms, and at least 8 packets.
version: 1
name: whalm-six-lans
description: WHALM to three wireless and three wired LANs, each shared with a TCP flow
duration: 300s
warmup: 60s
routers: [sw0, sw1, sw2, sw3, sw4, sw5, sw6]
hosts:
  - source
  - { name: lan1, count: 5 }
  - { name: lan2, count: 5 }
  - { name: lan3, count: 5 }
  - { name: lan4, count: 5 }
  - { name: lan5, count: 5 }
  - { name: lan6, count: 5 }
  - { name: server, count: 6 }
  - { name: client, count: 6 }
links:
  - { from: source, to: sw0, bandwidth: 100Mbps, delay: 10ms }
  - { from: server, to: sw0, bandwidth: 100Mbps, delay: 10ms }
  - { from: sw0, to: sw1, bandwidth: 500kbps, delay: 30ms, queue: { type: droptail, limit: 8 } }
  - { from: sw0, to: sw2, bandwidth: 1Mbps, delay: 30ms, queue: { type: droptail, limit: 12 } }
  - { from: sw0, to: sw3, bandwidth: 1.5Mbps, delay: 30ms, queue: { type: droptail, limit: 18 } }
  - { from: sw0, to: sw4, bandwidth: 2Mbps, delay: 30ms, queue: { type: droptail, limit: 25 } }
  - { from: sw0, to: sw5, bandwidth: 3Mbps, delay: 30ms, queue: { type: droptail, limit: 37 } }
  - { from: sw0, to: sw6, bandwidth: 4Mbps, delay: 30ms, queue: { type: droptail, limit: 50 } }
  - { name: radio1, from: sw1, to: lan1, bandwidth: 10Mbps, delay: 10ms, loss: { type: bernoulli, rate: 4% } }
  - { name: radio2, from: sw2, to: lan2, bandwidth: 10Mbps, delay: 10ms, loss: { type: bernoulli, rate: 4% } }
  - { name: radio3, from: sw3, to: lan3, bandwidth: 10Mbps, delay: 10ms, loss: { type: bernoulli, rate: 4% } }
  - { from: sw4, to: lan4, bandwidth: 10Mbps, delay: 10ms }
  - { from: sw5, to: lan5, bandwidth: 10Mbps, delay: 10ms }
  - { from: sw6, to: lan6, bandwidth: 10Mbps, delay: 10ms }
  - { name: tcp-radio1, from: sw1, to: client-1, bandwidth: 10Mbps, delay: 10ms, loss: { type: bernoulli, rate: 4% } }
  - { name: tcp-radio2, from: sw2, to: client-2, bandwidth: 10Mbps, delay: 10ms, loss: { type: bernoulli, rate: 4% } }
  - { name: tcp-radio3, from: sw3, to: client-3, bandwidth: 10Mbps, delay: 10ms, loss: { type: bernoulli, rate: 4% } }
  - { from: sw4, to: client-4, bandwidth: 10Mbps, delay: 10ms }
  - { from: sw5, to: client-5, bandwidth: 10Mbps, delay: 10ms }
  - { from: sw6, to: client-6, bandwidth: 10Mbps, delay: 10ms }
sessions:
  - { name: video, protocol: whalm, sender: source, receivers: [lan1, lan2, lan3, lan4, lan5, lan6] }
  - { name: ftp, protocol: tcp, sender: server, receivers: [client] }
