# layercast exec linux-cubic --on 'laptop=iperf3 -s' --on 'linux=iperf3 -c laptop -C cubic -t 60'
version: 1
name: linux-cubic
description: Layercast's CUBIC on 10 Mb/s, with hosts for Linux's beside it (needs "layercast exec")
duration: 60s
routers: [left, right]
hosts: [server, client, linux, laptop]
links:
  - { name: bottleneck, from: left, to: right, bandwidth: 10Mbps, delay: 18ms, queue: { limit: 33 } }
  - { from: server, to: left, bandwidth: 1Gbps, delay: 1ms, jitter: 1ms }
  - { from: linux, to: left, bandwidth: 1Gbps, delay: 1ms }
  - { from: right, to: client, bandwidth: 1Gbps, delay: 1ms }
  - { from: right, to: laptop, bandwidth: 1Gbps, delay: 1ms }
sessions:
  - { protocol: tcp, sender: server, receivers: [client], params: { variant: cubic, packetSize: 1500, delayedAck: true } }
