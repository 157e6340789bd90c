description: Every queue under load, events that change queues while packets wait, an outage, a trace and leave latency
duration: 10s
warmup: 1s
routers: [core, { name: edge, count: 6 }]
hosts: [studio, archive, { name: viewer, count: 6 }]
links:
  - { from: studio, to: core, bandwidth: 10Mbps, delay: 10ms, queue: fq-codel }
  - { from: archive, to: core, bandwidth: 10Mbps, delay: 10ms, queue: { limitBytes: 20000 } }
  - { name: one, from: core, to: edge-1, bandwidth: 1Mbps, delay: 10ms, queue: { type: codel, ecn: true, ceThreshold: 30ms } }
  - { name: two, from: core, to: edge-2, trace: links.trace, delay: 10ms, queue: { type: fq-codel, limit: 30 } }
  - { name: three, from: core, to: edge-3, bandwidth: 1Mbps, delay: 20ms, loss: { rate: 2%, retries: 1 }, queue: pie }
  - { name: four, from: core, to: edge-4, bandwidth: 1Mbps, delay: 10ms, jitter: 2ms, queue: dualpi2 }
  - { name: five, from: core, to: edge-5, bandwidth: 800kbps, delay: 10ms, queue: { type: priority, limit: 20 } }
  - { name: six, from: core, to: edge-6, bandwidth: 800kbps, delay: 10ms, queue: red }
  - { from: edge, to: viewer, bandwidth: 900kbps, delay: 10ms, queue: codel, leaveLatency: 1s }
sessions:
  - name: layers
    protocol: rlm
    sender: studio
    receivers: [viewer]
    params: { minJoinTimer: 500ms, detectionTime: 500ms, detectionDeviation: 200ms }
  - { name: files, protocol: tcp, sender: archive, receivers: [viewer], stop: 8s, params: { ecn: true } }
  - { name: flood, protocol: cbr, sender: studio, receivers: [viewer], start: 3s, stop: 6s, params: { rate: 1Mbps } }
events:
  - { at: 4s, link: six, set: { queue: { type: fq-codel, splitLayers: true } } }
  - { at: 4.5s, link: one, set: { up: false } }
  - { at: 5s, link: one, set: { up: true } }
  - { at: 5s, link: four, set: { queue: { type: dualpi2, target: 30ms } } }
  - { at: 5.5s, link: six, set: { queue: { type: droptail, limit: 5 } } }
  - { at: 5.5s, link: five, set: { queue: { type: pie, ecn: true } } }
