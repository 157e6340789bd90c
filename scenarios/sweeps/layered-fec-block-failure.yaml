description: Blocks that fail at each FEC level of the layered FEC paper, on the channel that the level is made for
scenario:
  version: 1
  name: layered-fec-block-failure
  duration: 600s
  hosts: [source, receiver]
  links:
    - { name: radio, from: source, to: receiver, bandwidth: 10Mbps, delay: 10ms }
  sessions:
    - { name: video, protocol: layered-fec, sender: source, receivers: [receiver], params: { layers: [1Mbps], adapt: false } }
vary:
  protection:
    1:
      sessions.video.params.initialProtection: 1
      links.radio.loss: { type: gilbert, goodToBad: 3%, badToGood: 97% }
    2:
      sessions.video.params.initialProtection: 2
      links.radio.loss: { type: gilbert, goodToBad: 5%, badToGood: 95% }
    3:
      sessions.video.params.initialProtection: 3
      links.radio.loss: { type: gilbert, goodToBad: 10%, badToGood: 90% }
    4:
      sessions.video.params.initialProtection: 4
      links.radio.loss: { type: gilbert, goodToBad: 15%, badToGood: 85% }
    5:
      sessions.video.params.initialProtection: 5
      links.radio.loss: { type: gilbert, goodToBad: 20%, badToGood: 80% }
    6:
      sessions.video.params.initialProtection: 6
      links.radio.loss: { type: gilbert, goodToBad: 30%, badToGood: 70% }
seeds: 20
quick:
  set: { duration: 200s }
  seeds: 2
