# Written by `layercast deploy`.
# Start it with: docker compose up. For the run's exit status: docker compose run --rm conductor
x-container: &container
  image: ${LAYERCAST_IMAGE:-layercast:0.2.0}
  pull_policy: never
  networks: [bus]
  read_only: true
  cap_drop: [ALL]
  security_opt: [no-new-privileges:true]
x-client: &client
  LAYERCAST_NATS_URL: nats://nats:4222
  LAYERCAST_RUN: layercast
  LAYERCAST_START_TIMEOUT: ${LAYERCAST_START_TIMEOUT:-60s}
  LAYERCAST_REPLACEABLE: "1"
x-worker: &worker
  <<: *container
  init: true
  depends_on: [nats]
  restart: on-failure:${LAYERCAST_ATTEMPTS:-3}
  environment:
    <<: *client
services:
  nats:
    <<: *container
    pull_policy: build
    build:
      context: ../..
      args:
        NODE_IMAGE: ${LAYERCAST_NODE_IMAGE:-node:22-bookworm-slim}
        NATS_IMAGE: ${LAYERCAST_NATS_IMAGE:-nats:2.11-scratch}
        FFMPEG: ${LAYERCAST_FFMPEG:-false}
    entrypoint: [node, /opt/layercast/dist/container.js, nats, "${LAYERCAST_START_TIMEOUT:-60s}", "0"]
    restart: on-failure:${LAYERCAST_ATTEMPTS:-3}
    environment:
      LAYERCAST_REPLACEABLE: "1"
    tmpfs: [/tmp]
  sender:
    <<: *worker
    command: [serve, sender, --shard, "0"]
  receiver:
    <<: *worker
    command: [serve, receiver, --shard, "0"]
  router:
    <<: *worker
    command: [serve, router, --shard, "0"]
  linkshaper:
    <<: *worker
    command: [serve, linkshaper, --shard, "0"]
  conductor:
    <<: *container
    depends_on: [sender, receiver, router, linkshaper]
    user: "0:0" # only to become the owner of ./scenario, before the conductor starts
    cap_add: [CHOWN, DAC_OVERRIDE, SETGID, SETUID]
    entrypoint: [node, /opt/layercast/dist/container.js, as-owner, layercast, run, --no-spawn]
    command: '"${LAYERCAST_SCENARIO:-scenario/scenario.json}" ${LAYERCAST_FLAGS:-}'
    environment:
      <<: *client
      LAYERCAST_SHARDS: sender=1,receiver=1,router=1,linkshaper=1
      LAYERCAST_ATTEMPTS: ${LAYERCAST_ATTEMPTS:-3}
    volumes: [./scenario:/work/scenario:ro, ./layercast-results:/work/layercast-results]
    tmpfs: [/tmp]
    stop_grace_period: 60s
networks:
  bus:
    internal: true
