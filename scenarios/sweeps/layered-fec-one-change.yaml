description: Which of the two changes in layered-fec-changing makes blocks fail
scenario: layered-fec-changing
vary:
  change:
    only the bandwidth changes: { events: null }
    only the loss changes: { sessions.heavy.params.rate: 500kbps, sessions.medium.params.rate: 500kbps }
    neither changes: { events: null, sessions.heavy.params.rate: 500kbps, sessions.medium.params.rate: 500kbps }
seeds: 20
quick:
  seeds: 2
