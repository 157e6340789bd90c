# Needs ffmpeg. For a clip of your own, add --set sessions.film.video.clip=$PWD/FILE.
version: 1
name: video
description: Real video over layered FEC, to a fast, a slow and a wireless receiver
duration: 60s
routers: [core]
hosts: [source, television, laptop, phone]
links:
  - { from: source, to: core, bandwidth: 10Mbps, delay: 10ms }
  - { name: cable, from: core, to: television, bandwidth: 5Mbps, delay: 10ms }
  - { name: dsl, from: core, to: laptop, bandwidth: 850kbps, delay: 10ms }
  - { name: radio, from: core, to: phone, bandwidth: 3Mbps, delay: 10ms, loss: { type: bernoulli, rate: 10% } }
sessions:
  - name: film
    protocol: layered-fec
    sender: source
    receivers: [television, laptop, phone]
    video: { mode: stored }
