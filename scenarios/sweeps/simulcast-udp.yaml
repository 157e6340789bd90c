description: Simulcast clients of three speeds beside 2.5 Mb/s of UDP
scenario: simulcast-udp
vary:
  # The paper gives no epoch.
  setting:
    unfitted: {}
    fitted: { sessions.video.params.epoch: 1.5s }
seeds: 20
series: true
quick:
  seeds: 2
