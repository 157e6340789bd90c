description: How WHALM and a TCP flow share the link to each of the six LANs
scenario: whalm-six-lans
series: true
seeds: 5
quick:
  set: { duration: 150s }
  seeds: 2
