description: Layered FEC on two Gilbert links
scenario: layered-fec-wireless
series: true
seeds: 40
quick:
  seeds: 3
