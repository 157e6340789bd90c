version: 1
name: tahoe-random-loss
description: 1 Tahoe flow, 1% random loss
duration: 1020s
warmup: 20s
routers: [left, right]
hosts: [server, client]
links:
  - { from: server, to: left, bandwidth: 100Mbps, delay: 1ms }
  - from: left
    to: right
    bandwidth: 50Mbps
    delay: 48ms
    queue: { type: droptail, limit: 500 }
    loss: { type: bernoulli, rate: 0.01 }
  - { from: right, to: client, bandwidth: 100Mbps, delay: 1ms }
sessions:
  - { name: ftp, protocol: tcp, sender: server, receivers: [client], params: { variant: tahoe } }
