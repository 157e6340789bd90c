description: Two Wi-Fi cells, one that broadcasts and one that converts, with senders and receivers in both
duration: 8s
warmup: 1s
routers: [core, ap, attic]
hosts: [source, camera, laptop, { name: phone, count: 3 }, { name: tablet, count: 2 }]
links:
  - { from: source, to: core, bandwidth: 20Mbps, delay: 10ms }
  - { from: core, to: ap, bandwidth: 20Mbps, delay: 10ms }
  - { from: core, to: attic, bandwidth: 20Mbps, delay: 20ms }
cells:
  - name: lounge
    accessPoint: ap
    stations: [camera, { hosts: phone, rate: 12Mbps, loss: { type: gilbert, rate: 10%, burst: 3 } }]
    delay: 10ms
    queue: { limit: 10 }
  - { accessPoint: attic, stations: [laptop, tablet], rate: 6Mbps, loss: 20%, multicast: unicast, retries: 1, delay: 10ms, queue: codel }
sessions:
  - { name: show, protocol: rlm, sender: source, receivers: [phone, tablet], params: { minJoinTimer: 300ms, detectionTime: 300ms } }
  - { name: home, protocol: cbr, sender: camera, receivers: [phone, tablet, source], params: { rate: 1.5Mbps } }
  - { name: backup, protocol: tcp, sender: laptop, receivers: [phone-1] }
events:
  - { at: 2s, link: { from: ap, to: phone-2 }, set: { up: false } }
  - { at: 3s, link: { from: ap, to: phone-2 }, set: { up: true, rate: 48Mbps } }
  - { at: 4s, link: lounge, set: { multicastRate: 12Mbps, queue: fq-codel } }
  - { at: 5s, link: attic, set: { up: false } }
  - { at: 5500ms, link: attic, set: { up: true } }
