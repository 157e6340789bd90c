version: 1
name: wifi-lounge
description: WHALM to twelve Wi-Fi stations, near and far, beside a TCP download in the same cell
duration: 200s
warmup: 50s
routers: [core, ap]
hosts: [studio, server, laptop, { name: near, count: 8 }, { name: far, count: 4 }]
links:
  - { from: studio, to: core, bandwidth: 100Mbps, delay: 10ms }
  - { from: server, to: core, bandwidth: 100Mbps, delay: 10ms }
  - { name: uplink, from: core, to: ap, bandwidth: 100Mbps, delay: 5ms, queue: { limit: 200 } }
cells:
  - name: lounge
    accessPoint: ap
    stations: [laptop, near, { hosts: far, rate: 18Mbps, loss: { rate: 10% } }]
    loss: { rate: 1% }
sessions:
  - { name: video, protocol: whalm, sender: studio, receivers: [near, far] }
  - { name: download, protocol: tcp, sender: server, receivers: [laptop], params: { packetSize: 1500 } }
