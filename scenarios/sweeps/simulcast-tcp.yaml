description: Simulcast clients of three speeds beside a Tahoe flow
scenario: simulcast-tcp
# The paper ran ns-2, and this is its default.
set: { sessions.cross.params.maxWindow: 20 }
vary:
  # The paper gives no epoch.
  setting:
    unfitted: {}
    fitted: { sessions.video.params.epoch: 1.5s }
seeds: 20
series: true
quick:
  seeds: 2
