description: WHALM, layered FEC and simulcast beside TCP in a Wi-Fi cell, with multicast broadcast and converted to unicast
scenario: wifi-lounge
vary:
  protocol: [whalm, layered-fec, simulcast]
  cells.lounge.multicast: [broadcast, unicast]
seeds: 5
quick:
  set: { duration: 60s, warmup: 30s }
  seeds: 2
