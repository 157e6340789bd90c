# Run it with --realtime. What is sent to UDP port 5004 on loopback comes out at port 6004.
version: 1
name: gateway
description: A lossy path of 100 ms for outside programs, from UDP port 5004 to 6004 (needs --realtime)
duration: 60s
routers: [router]
hosts: [camera, viewer]
links:
  - { from: camera, to: router, bandwidth: 100Mbps, delay: 10ms, queue: { limit: 200 } }
  - name: radio
    from: router
    to: viewer
    bandwidth: 20Mbps
    delay: 90ms
    queue: { limit: 200 }
    loss: { type: bernoulli, rate: 2% }
sessions:
  - { name: stream, protocol: udp, sender: camera, receivers: [viewer], params: { inputPort: 5004, outputPort: 6004 } }
