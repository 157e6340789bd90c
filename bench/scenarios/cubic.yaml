description: 64 flows of CUBIC through a RED queue at 64 Mb/s
duration: 100s
warmup: 20s
routers: [left, right]
hosts: [{ name: server, count: 64 }, { name: client, count: 64 }]
links:
  - { from: server, to: left, bandwidth: 100Mbps, delay: 1ms }
  - from: left
    to: right
    bandwidth: 64Mbps
    delay: 20ms
    queue: { type: red, limit: 1600, minThreshold: 20, maxThreshold: 200, maxProbability: 1, weight: 0.002, ecn: true }
  - { from: right, to: client, bandwidth: 100Mbps, delay: 1ms }
sessions:
  - { name: ftp, protocol: tcp, sender: server, receivers: [client], params: { variant: cubic, ecn: true } }
