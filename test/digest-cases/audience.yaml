description: Viewers with drawn lines churn and zap among three multicast protocols and TCP, and are held to expectations
duration: 20s
warmup: 2s
routers: [core, { name: edge, count: 2 }]
hosts: [source, { name: viewer, count: 8 }]
links:
  - { from: source, to: core, bandwidth: 20Mbps, delay: 10ms }
  - { name: backhaul, from: core, to: edge, bandwidth: 1500kbps, delay: 10ms, queue: { limit: 20 }, leaveLatency: 300ms }
  - from: edge
    to: viewer
    bandwidth: { lognormal: { median: 600kbps, sigma: 0.5 } }
    delay: { uniform: [10ms, 30ms] }
    loss: { rate: { choice: [0%, 2%], weights: [3, 1] } }
    queue: { limit: 10 }
sessions:
  - { name: news, protocol: rlm, sender: source, receivers: [viewer], churn: { stay: 6s, away: 1s }, params: { minJoinTimer: 500ms } }
  - { name: sport, protocol: whalm, sender: source, receivers: [viewer] }
  - { name: film, protocol: simulcast, sender: source, receivers: [viewer], spread: 2s }
  - { name: files, protocol: tcp, sender: source, receivers: [viewer-1], churn: { stay: 2s, away: 1s } }
zapping:
  - { hosts: [viewer], sessions: [news, sport, film], stay: 4s }
expect:
  - { receivers: viewer, figure: delay.p95, over: mean, max: 500ms }
  - { link: backhaul, figure: utilization, min: 10% }
