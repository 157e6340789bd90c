version: 1
name: two-way
description: 4 NewReno flows each way, 5 Mb/s, drop-tail
duration: 320s
warmup: 20s
routers: [left, right]
hosts: [{ name: west, count: 4 }, { name: east, count: 4 }, { name: west-client, count: 4 }, { name: east-client, count: 4 }]
links:
  - { from: west, to: left, bandwidth: 100Mbps, delay: 1ms }
  - { from: left, to: west-client, bandwidth: 100Mbps, delay: 2ms }
  - from: left
    to: right
    bandwidth: 5Mbps
    delay: 20ms
    queue: { type: droptail, limit: 40 }
  - { from: east, to: right, bandwidth: 100Mbps, delay: 3ms }
  - { from: right, to: east-client, bandwidth: 100Mbps, delay: 1ms }
sessions:
  - { name: eastward, protocol: tcp, sender: west, receivers: [east-client], params: { variant: newreno } }
  - { name: westward, protocol: tcp, sender: east, receivers: [west-client], params: { variant: newreno } }
