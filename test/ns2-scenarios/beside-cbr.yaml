version: 1
name: beside-cbr
description: 3 Reno flows and 2 Mb/s of UDP, 5 Mb/s, drop-tail
duration: 220s
warmup: 20s
routers: [left, right]
hosts: [{ name: server, count: 3 }, { name: client, count: 3 }, camera, monitor]
links:
  - { from: server, to: left, bandwidth: 100Mbps, delay: 1ms }
  - { from: camera, to: left, bandwidth: 100Mbps, delay: 1ms }
  - from: left
    to: right
    bandwidth: 5Mbps
    delay: 20ms
    queue: { type: droptail, limit: 25 }
  - { from: right, to: client, bandwidth: 100Mbps, delay: 1ms }
  - { from: right, to: monitor, bandwidth: 100Mbps, delay: 1ms }
sessions:
  - { name: ftp, protocol: tcp, sender: server, receivers: [client], params: { variant: reno } }
  - { name: udp, protocol: cbr, sender: camera, receivers: [monitor], params: { rate: 2Mbps, jitter: true } }
