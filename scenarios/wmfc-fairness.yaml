# Bae and Chong's Fig. 3, with the RED settings of their Table I. The access links are our choice.
version: 1
name: wmfc-fairness
description: 8 TF-WMFC flows and 8 ECN-TCP flows share 32 Mb/s
duration: 120s
warmup: 40s
routers: [left, right]
hosts:
  - { name: camera, count: 8 }
  - { name: viewer, count: 8 }
  - { name: server, count: 8 }
  - { name: client, count: 8 }
links:
  - { from: camera, to: left, bandwidth: 100Mbps, delay: 1ms }
  - { from: server, to: left, bandwidth: 100Mbps, delay: 1ms }
  - name: bottleneck
    from: left
    to: right
    bandwidth: 32Mbps
    delay: 20ms
    queue:
      type: red
      limit: 800
      minThreshold: 10
      maxThreshold: 100
      maxProbability: 1
      weight: 0.002
      ecn: true
  - { from: right, to: viewer, bandwidth: 100Mbps, delay: 1ms }
  - { from: right, to: client, bandwidth: 100Mbps, delay: 1ms }
sessions:
  - { name: video, protocol: wmfc, sender: camera, receivers: [viewer] }
  - { name: ftp, protocol: tcp, sender: server, receivers: [client], params: { ecn: true } }
