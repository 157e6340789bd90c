description: The picture at 10% wireless loss, with and without FEC
scenario:
  duration: 34s
  hosts: [source, viewer]
  links:
    - { name: radio, from: source, to: viewer, bandwidth: 10Mbps, delay: 10ms, loss: { type: bernoulli, rate: 10% } }
  sessions:
    - name: film
      protocol: layered-fec
      sender: source
      receivers: [viewer]
      params: { initialLayers: 5, adapt: false }
      video: { playoutDelay: 6s }
vary:
  protection:
    no FEC: {}
    # The third level is meant for 10% loss: 12 packets for every 8.
    FEC: { sessions.film.params.initialProtection: 3 }
    FEC at the same rate:
      sessions.film.params.initialProtection: 3
      sessions.film.params.layers: [200kbps, 133kbps, 167kbps, 167kbps, 133kbps]
      sessions.film.video.playoutDelay: 8s
      duration: 36s
seeds: 5
