description: ECN-TCP flows alone on a RED queue, to compare with two models of their throughput
scenario:
  duration: 40s
  warmup: 15s
  routers: [left, right]
  hosts: [{ name: server, count: 8 }, { name: client, count: 8 }]
  links:
    - { from: server, to: left, bandwidth: 100Mbps, delay: 1ms }
    - name: bottleneck
      from: left
      to: right
      bandwidth: 32Mbps
      delay: 20ms
      queue: { type: red, limit: 800, minThreshold: 10, maxThreshold: 100, maxProbability: 1, weight: 0.002, ecn: true }
    - { from: right, to: client, bandwidth: 100Mbps, delay: 1ms }
  sessions:
    - { name: ftp, protocol: tcp, sender: server, receivers: [client], params: { ecn: true } }
set:
  # The paper ran ns-2, and this is its default.
  links.bottleneck.queue.spacing: wait
vary:
  # The RED settings grow with the bandwidth, as in the paper's Table I.
  bandwidth:
    32Mbps:
      links.bottleneck.bandwidth: 32Mbps
      links.bottleneck.queue.limit: 800
      links.bottleneck.queue.minThreshold: 10
      links.bottleneck.queue.maxThreshold: 100
    64Mbps:
      links.bottleneck.bandwidth: 64Mbps
      links.bottleneck.queue.limit: 1600
      links.bottleneck.queue.minThreshold: 20
      links.bottleneck.queue.maxThreshold: 200
    128Mbps:
      links.bottleneck.bandwidth: 128Mbps
      links.bottleneck.queue.limit: 3200
      links.bottleneck.queue.minThreshold: 40
      links.bottleneck.queue.maxThreshold: 400
  flows:
    8: { hosts.server.count: 8, hosts.client.count: 8 }
    16: { hosts.server.count: 16, hosts.client.count: 16 }
    32: { hosts.server.count: 32, hosts.client.count: 32 }
    64: { hosts.server.count: 64, hosts.client.count: 64 }
    128: { hosts.server.count: 128, hosts.client.count: 128 }
seeds: 3
quick:
  set: { duration: 25s }
  vary:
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
      8: { hosts.server.count: 8, hosts.client.count: 8 }
      128: { hosts.server.count: 128, hosts.client.count: 128 }
  seeds: 2
