description: TF-WMFC beside ECN-TCP on the most crowded network, with a round trip that gives TCP a wider window
scenario: wmfc-fairness
set:
  duration: 80s
  warmup: 50s
  # As in wmfc-fairness, with 128 flows of each kind on 32 Mb/s.
  links.bottleneck.queue.spacing: wait
  sessions.video.params.counting: report
  hosts.camera.count: 128
  hosts.viewer.count: 128
  hosts.server.count: 128
  hosts.client.count: 128
vary:
  links.bottleneck.delay: [48ms, 98ms]
seeds: 3
quick:
  set: { duration: 30s, warmup: 20s }
  seeds: 1
