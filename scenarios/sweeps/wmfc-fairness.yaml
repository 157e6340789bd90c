description: As many TF-WMFC flows as ECN-TCP flows on a RED queue
scenario: wmfc-fairness
set:
  duration: 80s
  warmup: 50s
  # The paper ran ns-2, and this is its default.
  links.bottleneck.queue.spacing: wait
  # The paper's equation 7.
  sessions.video.params.counting: report
vary:
  # The RED settings grow with the bandwidth, as in the paper's Table I.
  bandwidth:
    32Mbps:
      links.bottleneck.bandwidth: 32Mbps
      links.bottleneck.queue.limit: 800
      links.bottleneck.queue.minThreshold: 10
      links.bottleneck.queue.maxThreshold: 100
    128Mbps:
      links.bottleneck.bandwidth: 128Mbps
      links.bottleneck.queue.limit: 3200
      links.bottleneck.queue.minThreshold: 40
      links.bottleneck.queue.maxThreshold: 400
  flows:
    8: { hosts.camera.count: 8, hosts.viewer.count: 8, hosts.server.count: 8, hosts.client.count: 8 }
    32: { hosts.camera.count: 32, hosts.viewer.count: 32, hosts.server.count: 32, hosts.client.count: 32 }
    128: { hosts.camera.count: 128, hosts.viewer.count: 128, hosts.server.count: 128, hosts.client.count: 128 }
seeds: 3
quick:
  vary:
    bandwidth:
      32Mbps:
        links.bottleneck.bandwidth: 32Mbps
        links.bottleneck.queue.limit: 800
        links.bottleneck.queue.minThreshold: 10
        links.bottleneck.queue.maxThreshold: 100
    flows:
      8: { hosts.camera.count: 8, hosts.viewer.count: 8, hosts.server.count: 8, hosts.client.count: 8 }
      32: { hosts.camera.count: 32, hosts.viewer.count: 32, hosts.server.count: 32, hosts.client.count: 32 }
  seeds: 2
