# For real programs: layercast exec cellular --on phone=bash
# The trace is synthetic: a minute that wanders around 8 Mb/s, and fades into a second's silence at 40 s.
version: 1
name: cellular
description: A phone behind a cellular trace with a deep buffer, for real programs (needs "layercast exec")
routers: [tower]
hosts: [server, phone]
links:
  - { from: server, to: tower, bandwidth: 1Gbps, delay: 10ms, queue: { limit: 1000 } }
  - { name: radio, from: tower, to: phone, trace: traces/cellular.csv, bandwidth: 3Mbps, delay: 20ms, queue: { limit: 300 } }
