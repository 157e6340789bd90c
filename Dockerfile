# One image for NATS, the workers and the conductor. It builds from a checkout, or from the copy of the
# built package that `layercast deploy` writes.
ARG NODE_IMAGE=node:22-bookworm-slim
ARG NATS_IMAGE=nats:2.11-scratch

FROM ${NATS_IMAGE} AS nats

FROM ${NODE_IMAGE} AS build
WORKDIR /opt/layercast
COPY package*.json ./
RUN if [ -f package-lock.json ]; then install='ci --include=dev'; else install=install; fi \
    && npm $install --ignore-scripts --no-audit --no-fund
COPY . .
# Files that came through Windows may end their lines with a carriage return, which would break the #! line.
RUN if [ -d scripts ]; then node scripts/build.js && npm prune --omit=dev --ignore-scripts --no-audit --no-fund; fi \
    && mkdir /package \
    && mv bin dist node_modules package.json scenarios /package \
    && sed -i 's/\r$//' /package/bin/layercast.js \
    && chmod -R a+rX /package \
    && chmod a+x /package/bin/layercast.js

FROM ${NODE_IMAGE}
# Scenarios with video need FFMPEG=true.
ARG FFMPEG=false
RUN if [ "$FFMPEG" = true ] && ! command -v ffmpeg; then \
      apt-get update && apt-get install -y --no-install-recommends ffmpeg && rm -rf /var/lib/apt/lists/*; \
    fi \
    && ln -s /opt/layercast/bin/layercast.js /usr/local/bin/layercast \
    && mkdir -p /work/layercast-results \
    && chown 1000:1000 /work/layercast-results
COPY --from=nats /nats-server /usr/local/bin/nats-server
COPY --from=build /package /opt/layercast
WORKDIR /work
# The root file system is read-only in every deployment.
ENV LAYERCAST_CACHE=/tmp/layercast-cache
# The `node` user, by number so that Kubernetes can tell that it is not root.
USER 1000:1000
ENTRYPOINT ["layercast"]
CMD ["--help"]
