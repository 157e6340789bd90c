description: The picture under TF-WMFC and under TFRC at 10% radio loss, with and without link-layer repair
scenario: wmfc-wireless
set:
  duration: 72s
  # The paper ran ns-2, and this is its default.
  links.bottleneck.queue.spacing: wait
  # The paper's equation 7.
  sessions.wired.params.counting: report
  sessions.wireless.params.counting: report
  # As many pixels as the paper's QCIF.
  sessions.wireless.video: { width: 212, receivers: [phone-1, phone-2] }
vary:
  sessions.wireless.video.mode: [switched, stored]
  radio:
    # The paper's: the link repairs its losses, and yet they slow TFRC.
    repaired but counted: { links.radio.loss: null, sessions.wireless.params.repairedLoss: 10% }
    # 7 is the retry limit of IEEE 802.11.
    repaired: { links.radio.loss.retries: 7 }
    not repaired: {}
  control:
    TF-WMFC: {}
    TFRC: { sessions.wired.protocol: wmfc-loss, sessions.wireless.protocol: wmfc-loss }
seeds: 3
quick:
  set:
    duration: 28s
    warmup: 16s
    sessions.wireless.video.length: 2s
    sessions.wireless.video.receivers: [phone-1]
  seeds: 1
