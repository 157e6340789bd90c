version: 1
name: small-queues
description: Connections that wait for their hosts' own links, on a trace, a radio with retries and in a cell
duration: 4s
routers: [ap]
hosts: [server, car, { name: phone, count: 2 }]
links:
  - { name: uplink, from: server, to: ap, bandwidth: 3Mbps, delay: 5ms, queue: 6, loss: { type: bernoulli, rate: 10%, retries: 2 } }
  - { from: car, to: ap, bandwidth: 10Mbps, trace: links.trace, delay: 10ms, queue: fq-codel }
cells:
  - { name: hall, accessPoint: ap, stations: [phone], rate: 12Mbps, queue: 10 }
sessions:
  - { name: up, protocol: tcp, sender: phone, receivers: [server], params: { variant: cubic } }
  - { name: video, protocol: dash, sender: server, receivers: [phone], churn: { stay: 2s, away: 300ms } }
  - { name: drive, protocol: tcp, sender: car, receivers: [server], params: { variant: newreno, smallQueues: true } }
  - { name: voice, protocol: cbr, sender: car, receivers: [server], params: { rate: 200kbps } }
events:
  - { at: 2s, link: hall, set: { up: false } }
  - { at: 2.2s, link: hall, set: { up: true } }
  - { at: 3s, link: uplink, set: { bandwidth: 1Mbps } }
