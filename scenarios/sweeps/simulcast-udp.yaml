description: Simulcast clients of three speeds beside 2.5 Mb/s of UDP
scenario: simulcast-udp
seeds: 20
series: true
quick:
  seeds: 2
