description: Four sessions on one link, of RLM alone or beside TCP, with drop-tail and with fair queuing
scenario:
  duration: 600s
  warmup: 240s
  routers: [left, right]
  hosts: [{ name: source, count: 2 }, { name: receiver, count: 2 }, { name: server, count: 2 }, { name: client, count: 2 }]
  links:
    - { from: source, to: left, bandwidth: 10Mbps, delay: 10ms }
    - { from: server, to: left, bandwidth: 10Mbps, delay: 10ms }
    - { name: shared, from: left, to: right, bandwidth: 3Mbps, delay: 10ms, queue: { limit: 45 } }
    - { from: right, to: receiver, bandwidth: 10Mbps, delay: 10ms }
    - { from: right, to: client, bandwidth: 10Mbps, delay: 10ms }
  sessions:
    - { name: video, protocol: rlm, sender: source, receivers: [receiver], start: 30s, spread: 90s }
    - { name: other, protocol: rlm, sender: server, receivers: [client], start: 30s, spread: 90s }
vary:
  sessions.other.protocol: [rlm, tcp]
  queue:
    drop-tail: {}
    # CoDel never acts, since no packet waits this long.
    fair queuing: { links.shared.queue: { type: fq-codel, limit: 45, target: 1s } }
    FQ-CoDel: { links.shared.queue: fq-codel }
seeds: 10
quick:
  seeds: 2
