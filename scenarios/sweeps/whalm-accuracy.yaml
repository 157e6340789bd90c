description: How near the layer rates of WHALM and HALM are to the optimum, as the six LANs grow
scenario: whalm-six-lans
vary:
  # The paper does not name its TCP.
  setting:
    unfitted: {}
    fitted: { sessions.ftp.params.variant: reno }
  sessions.video.protocol: [whalm, halm]
  receivers:
    6:
      hosts.lan1.count: 1
      hosts.lan2.count: 1
      hosts.lan3.count: 1
      hosts.lan4.count: 1
      hosts.lan5.count: 1
      hosts.lan6.count: 1
    30:
      hosts.lan1.count: 5
      hosts.lan2.count: 5
      hosts.lan3.count: 5
      hosts.lan4.count: 5
      hosts.lan5.count: 5
      hosts.lan6.count: 5
    90:
      hosts.lan1.count: 15
      hosts.lan2.count: 15
      hosts.lan3.count: 15
      hosts.lan4.count: 15
      hosts.lan5.count: 15
      hosts.lan6.count: 15
series: true
seeds: 10
quick:
  set: { duration: 150s }
  vary:
    receivers:
      30: {}
  seeds: 2
