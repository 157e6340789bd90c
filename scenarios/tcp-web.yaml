version: 1
name: tcp-web
description: Ten browsers fetch objects of heavy-tailed sizes, and a download fills their queue from 60 s
duration: 120s
routers: [core, edge]
hosts: [site, mirror, office, { name: browser, count: 10 }]
links:
  - { from: site, to: core, bandwidth: 1Gbps, delay: 5ms }
  - { from: mirror, to: core, bandwidth: 1Gbps, delay: 5ms }
  - { name: bottleneck, from: core, to: edge, bandwidth: 20Mbps, delay: 14ms, queue: { limit: 400 } }
  - { from: edge, to: browser, bandwidth: 1Gbps, delay: 1ms }
  - { from: edge, to: office, bandwidth: 1Gbps, delay: 1ms }
sessions:
  - name: web
    protocol: tcp
    sender: site
    receivers: [browser]
    params: { variant: cubic, packetSize: 1500, size: 50000, sizeShape: 1.2, gap: 1s }
  - name: download
    protocol: tcp
    sender: mirror
    receivers: [office]
    start: 60s
    params: { variant: cubic, packetSize: 1500 }
