version: 1
name: newreno-satellite
description: 2 NewReno flows, 4 Mb/s, a round trip of 560 ms
duration: 620s
warmup: 20s
routers: [left, right]
hosts: [{ name: server, count: 2 }, { name: client, count: 2 }]
links:
  - { from: server, to: left, bandwidth: 100Mbps, delay: 1ms }
  - from: left
    to: right
    bandwidth: 4Mbps
    delay: 278ms
    queue: { type: droptail, limit: 100 }
  - { from: right, to: client, bandwidth: 100Mbps, delay: 1ms }
sessions:
  - { name: ftp, protocol: tcp, sender: server, receivers: [client], params: { variant: newreno } }
