# Bae and Chong's Fig. 6, with the RED settings of their Table I. The access links are our choice.
version: 1
name: wmfc-wireless
description: 4 wired and 4 wireless TF-WMFC flows, at 10% radio loss, share 16 Mb/s with 8 ECN-TCP flows
duration: 200s
warmup: 40s
routers: [left, right]
hosts:
  - { name: camera, count: 4 }
  - { name: desktop, count: 4 }
  - { name: phone, count: 4 }
  - { name: server, count: 8 }
  - { name: client, count: 8 }
links:
  - { from: camera, to: left, bandwidth: 100Mbps, delay: 1ms }
  - { from: server, to: left, bandwidth: 100Mbps, delay: 1ms }
  - name: bottleneck
    from: left
    to: right
    bandwidth: 16Mbps
    delay: 20ms
    queue:
      type: red
      limit: 400
      minThreshold: 5
      maxThreshold: 50
      maxProbability: 1
      weight: 0.002
      ecn: true
  - { from: right, to: desktop, bandwidth: 100Mbps, delay: 1ms }
  - { name: radio, from: right, to: phone, bandwidth: 100Mbps, delay: 1ms, loss: { type: bernoulli, rate: 10% } }
  - { from: right, to: client, bandwidth: 100Mbps, delay: 1ms }
sessions:
  - { name: wired, protocol: wmfc, sender: camera, receivers: [desktop] }
  - { name: wireless, protocol: wmfc, sender: camera, receivers: [phone] }
  - { name: ftp, protocol: tcp, sender: server, receivers: [client], params: { ecn: true } }
