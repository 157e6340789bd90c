description: Each paper's protocol beside one flow of NewReno, CUBIC or BBR, on drop-tail and on FQ-CoDel
scenario:
  duration: 300s
  warmup: 100s
  routers: [left, right]
  hosts: [studio, server, viewer, client]
  links:
    - { from: studio, to: left, bandwidth: 100Mbps, delay: 5ms }
    - { from: server, to: left, bandwidth: 100Mbps, delay: 5ms }
    # Every one of the protocols could take more than half of this. The queue holds a round trip and a half.
    - { name: bottleneck, from: left, to: right, bandwidth: 2Mbps, delay: 30ms, queue: { limit: 30 } }
    - { from: right, to: viewer, bandwidth: 100Mbps, delay: 5ms }
    - { from: right, to: client, bandwidth: 100Mbps, delay: 5ms }
  sessions:
    - { name: video, protocol: rlm, sender: studio, receivers: [viewer] }
    - { name: download, protocol: tcp, sender: server, receivers: [client] }
vary:
  video:
    RLM: {}
    WHALM: { protocol: whalm }
    layered FEC: { protocol: layered-fec }
    simulcast: { protocol: simulcast }
    # Drop-tail makes no marks, so nothing but this limit holds it back there.
    TF-WMFC: { protocol: wmfc, sessions.video.params.maxRate: 2.5Mbps }
    TF-WMFC by losses: { protocol: wmfc-loss }
    NewReno: { protocol: tcp }
  tcp:
    NewReno: { sessions.download.params.variant: newreno }
    CUBIC: { sessions.download.params.variant: cubic }
    BBR: { sessions.download.params.variant: bbr }
  queue:
    drop-tail: {}
    FQ-CoDel: { links.bottleneck.queue: fq-codel }
seeds: 4
quick:
  set: { duration: 60s, warmup: 30s }
  seeds: 1
