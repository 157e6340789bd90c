# Written by `layercast deploy`.
# Adds the live view: docker compose -f compose.yaml -f compose.live.yaml up
services:
  conductor:
    command: '"${LAYERCAST_SCENARIO:-scenario/scenario.json}" ${LAYERCAST_FLAGS:-} --live --live-host 0.0.0.0 --live-port ${LAYERCAST_LIVE_PORT:-8090}'
    ports: ["127.0.0.1:${LAYERCAST_LIVE_PORT:-8090}:${LAYERCAST_LIVE_PORT:-8090}"]
    networks: [bus, live]
networks:
  live: {}
