description: Simulcast clients of three speeds beside a Tahoe flow
scenario: simulcast-tcp
seeds: 5
series: true
quick:
  seeds: 2
