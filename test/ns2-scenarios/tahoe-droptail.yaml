version: 1
name: tahoe-droptail
description: 3 Tahoe flows, 2 Mb/s, a drop-tail queue of 10
duration: 320s
warmup: 20s
routers: [left, right]
hosts: [{ name: server, count: 3 }, { name: client, count: 3 }]
links:
  - { from: server, to: left, bandwidth: 100Mbps, delay: 1ms }
  - from: left
    to: right
    bandwidth: 2Mbps
    delay: 50ms
    queue: { type: droptail, limit: 10 }
  - { from: right, to: client, bandwidth: 100Mbps, delay: 1ms }
sessions:
  - { name: ftp, protocol: tcp, sender: server, receivers: [client], params: { variant: tahoe } }
