version: 1
name: newreno-droptail
description: 4 NewReno flows, 10 Mb/s, drop-tail
duration: 220s
warmup: 20s
routers: [left, right]
hosts: [{ name: server, count: 4 }, { name: client, count: 4 }]
links:
  - { from: server, to: left, bandwidth: 100Mbps, delay: 1ms }
  - from: left
    to: right
    bandwidth: 10Mbps
    delay: 20ms
    queue: { type: droptail, limit: 50 }
  - { from: right, to: client, bandwidth: 100Mbps, delay: 1ms }
sessions:
  - { name: ftp, protocol: tcp, sender: server, receivers: [client], params: { variant: newreno } }
