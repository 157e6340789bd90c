version: 1
name: reno-random-loss
description: 1 Reno flow, 5% random loss
duration: 3020s
warmup: 20s
routers: [left, right]
hosts: [server, client]
links:
  - { from: server, to: left, bandwidth: 100Mbps, delay: 1ms }
  - from: left
    to: right
    bandwidth: 10Mbps
    delay: 28ms
    queue: { type: droptail, limit: 100 }
    loss: { type: bernoulli, rate: 0.05 }
  - { from: right, to: client, bandwidth: 100Mbps, delay: 1ms }
sessions:
  - { name: ftp, protocol: tcp, sender: server, receivers: [client], params: { variant: reno } }
