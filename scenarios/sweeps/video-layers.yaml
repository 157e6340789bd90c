description: The picture that each added layer gives, on a clean link
scenario:
  duration: 20s
  hosts: [source, viewer]
  links:
    - { from: source, to: viewer, bandwidth: 10Mbps, delay: 10ms }
  sessions:
    # With no FEC channels and no adaptation, the receiver keeps the layers that it starts with.
    - name: film
      protocol: layered-fec
      sender: source
      receivers: [viewer]
      params: { channels: [], adapt: false }
      video: { playoutDelay: 6s }
vary:
  sessions.film.video.mode: [temporal, stored]
  sessions.film.params.initialLayers: [1, 2, 3, 4, 5]
# Nothing in it is random.
seeds: 1
