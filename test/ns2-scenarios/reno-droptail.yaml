version: 1
name: reno-droptail
description: 8 Reno flows, 5 Mb/s, drop-tail
duration: 220s
warmup: 20s
routers: [left, right]
hosts: [{ name: server, count: 8 }, { name: client, count: 8 }]
links:
  - { from: server, to: left, bandwidth: 100Mbps, delay: 1ms }
  - from: left
    to: right
    bandwidth: 5Mbps
    delay: 30ms
    queue: { type: droptail, limit: 30 }
  - { from: right, to: client, bandwidth: 100Mbps, delay: 1ms }
sessions:
  - { name: ftp, protocol: tcp, sender: server, receivers: [client], params: { variant: reno } }
