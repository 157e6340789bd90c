# Bouras, Gkamas, Karaliotas and Stamos, section 4.2. Which client has which link is our choice.
version: 1
name: simulcast-tcp
description: 20 simulcast clients of three speeds share 3.3 Mb/s with a Tahoe flow from 100 to 200 s
duration: 300s
routers: [n1, n2, n3]
hosts:
  - server
  - a
  - b
  - { name: low-near, count: 4 }
  - { name: medium-near, count: 3 }
  - { name: high-near, count: 3 }
  - { name: low-far, count: 3 }
  - { name: medium-far, count: 4 }
  - { name: high-far, count: 3 }
links:
  - { from: server, to: n1, bandwidth: 4Mbps, delay: 10ms }
  - { from: a, to: n1, bandwidth: 4Mbps, delay: 10ms }
  - { from: n1, to: n2, bandwidth: 3.3Mbps, delay: 10ms }
  - { from: n2, to: n3, bandwidth: 3.3Mbps, delay: 10ms }
  - { from: n3, to: b, bandwidth: 4Mbps, delay: 10ms }
  - { from: n2, to: low-near, bandwidth: 0.7Mbps, delay: 10ms }
  - { from: n2, to: medium-near, bandwidth: 1.2Mbps, delay: 10ms }
  - { from: n2, to: high-near, bandwidth: 1.7Mbps, delay: 10ms }
  - { from: n3, to: low-far, bandwidth: 0.7Mbps, delay: 10ms }
  - { from: n3, to: medium-far, bandwidth: 1.2Mbps, delay: 10ms }
  - { from: n3, to: high-far, bandwidth: 1.7Mbps, delay: 10ms }
sessions:
  - name: video
    protocol: simulcast
    sender: server
    receivers: [low-near, medium-near, high-near, low-far, medium-far, high-far]
  - { name: cross, protocol: tcp, sender: a, receivers: [b], start: 100s, stop: 200s, params: { variant: tahoe } }
