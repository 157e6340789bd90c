description: The rates that layered FEC chooses beside constant-rate traffic
scenario: layered-fec-cross-traffic
series: true
seeds: 40
quick:
  seeds: 3
