description: Tables of rates in both directions, with an outage, and an event that ends one
duration: 8s
routers: [tower]
hosts: [server, { name: phone, count: 2 }]
links:
  - { from: server, to: tower, bandwidth: 10Mbps, delay: 5ms }
  - { from: tower, to: phone, delay: 15ms, trace: rate-table.csv, reverse: { trace: { file: rate-table.csv, column: 2 } } }
sessions:
  - { protocol: tcp, sender: server, receivers: [phone] }
events:
  - { at: 4.55s, link: { from: tower, to: phone-2 }, set: { bandwidth: 1Mbps } }
