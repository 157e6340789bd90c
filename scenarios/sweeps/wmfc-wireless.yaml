description: Wired and wireless flows that are steered by marks, and by losses
scenario: wmfc-wireless
set:
  duration: 130s
  warmup: 50s
  # The paper ran ns-2, and this is its default.
  links.bottleneck.queue.spacing: wait
  # The paper's equation 7.
  sessions.wired.params.counting: report
  sessions.wireless.params.counting: report
vary:
  protocol:
    wmfc: {}
    wmfc-loss: { sessions.wired.protocol: wmfc-loss, sessions.wireless.protocol: wmfc-loss }
  links.radio.loss.rate: [0%, 1%, 2.5%, 5%, 7.5%, 10%]
seeds: 3
quick:
  vary:
    links.radio.loss.rate: [0%, 10%]
  seeds: 2
