description: The rates that layered FEC chooses beside constant-rate traffic
scenario: layered-fec-cross-traffic
series: true
seeds: 20
quick:
  seeds: 3
