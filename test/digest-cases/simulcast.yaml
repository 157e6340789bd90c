version: 1
name: simulcast
description: Clients that move up, fail, lose their orders and time out
duration: 40s
routers: [core]
hosts: [server, slow, lossy, fast]
links:
  - { from: server, to: core, bandwidth: 4Mbps, delay: 10ms }
  - { from: core, to: slow, bandwidth: 250kbps, delay: 10ms, queue: { type: droptail, limit: 10 } }
  - { from: core, to: lossy, bandwidth: 450kbps, delay: 10ms, loss: { type: bernoulli, rate: 0.5% } }
  - { name: flaky, from: core, to: fast, bandwidth: 1Mbps, delay: 10ms, jitter: 2ms }
sessions:
  - name: video
    protocol: simulcast
    sender: server
    receivers: [slow, lossy, fast]
    stop: 39s
    params:
      epoch: 1s
      reportInterval: 500ms
      streams:
        - { minRate: 100kbps, maxRate: 200kbps }
        - { minRate: 260kbps, maxRate: 400kbps }
        - { minRate: 500kbps, maxRate: 600kbps }
events:
  - { at: 22s, link: flaky, set: { up: false } }
  - { at: 30s, link: flaky, set: { up: true } }
