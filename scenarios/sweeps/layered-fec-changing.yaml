description: Layered FEC as bandwidth falls and loss rises
scenario: layered-fec-changing
series: true
seeds: 100
quick:
  seeds: 3
