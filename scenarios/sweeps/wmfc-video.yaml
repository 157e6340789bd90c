description: The picture under TF-WMFC and under TFRC at 10% radio loss, with and without link-layer repair
scenario: wmfc-wireless
set:
  duration: 72s
  # The paper ran ns-2, and these are its defaults.
  links.bottleneck.queue.spacing: wait
  sessions.ftp.params.minTimeout: 200ms
  # The paper's equation 7.
  sessions.wired.params.counting: report
  sessions.wireless.params.counting: report
  # As many pixels as the paper's QCIF.
  sessions.wireless.video: { width: 212, receivers: [phone-1, phone-2] }
vary:
  sessions.wireless.video.mode: [switched, stored]
  # 7 is the retry limit of IEEE 802.11.
  links.radio.loss.retries: [0, 7]
  control:
    TF-WMFC: {}
    TFRC: { sessions.wired.protocol: wmfc-loss, sessions.wireless.protocol: wmfc-loss }
seeds: 5
quick:
  set:
    duration: 28s
    warmup: 16s
    sessions.wireless.video.length: 2s
    sessions.wireless.video.receivers: [phone-1]
  seeds: 1
