description: How a TCP flow shares the link to each of the six LANs with WHALM, and with another TCP flow
scenario: whalm-six-lans
vary:
  # The paper does not name its TCP.
  setting:
    unfitted: {}
    fitted: { sessions.ftp.params.variant: reno }
  rival:
    WHALM: {}
    # Twice the servers give each client a second flow.
    TCP: { sessions.video: null, hosts.server.count: 12 }
series: true
seeds: 10
quick:
  set: { duration: 150s }
  seeds: 2
