description: How often one probe at 500 kb/s errs, embedded or made of extra packets, as the spare bandwidth varies
scenario: layered-fec-probing
vary:
  sessions.video.params.probing: [embedded, extra-packet]
  # 1 Mb/s leaves exactly the probe rate. Each run holds 100 probes.
  sessions.cross.params.rate: [900kbps, 950kbps, 975kbps, 990kbps, 1010kbps, 1025kbps, 1050kbps, 1100kbps]
seeds: 20
quick:
  vary:
    sessions.cross.params.rate: [900kbps, 950kbps, 990kbps, 1010kbps, 1050kbps, 1100kbps]
  seeds: 2
