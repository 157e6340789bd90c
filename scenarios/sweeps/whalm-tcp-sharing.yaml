description: How a TCP flow shares the link to each of the six LANs with WHALM, and with another TCP flow
scenario: whalm-six-lans
# The paper ran ns-2, and this is its default.
set: { sessions.ftp.params: { minTimeout: 200ms } }
vary:
  rival:
    WHALM: {}
    TCP:
      sessions.video: { name: video, protocol: tcp, sender: server, receivers: [client], params: { minTimeout: 200ms } }
series: true
seeds: 20
quick:
  set: { duration: 150s }
  seeds: 2
