// What the Dockerfile and the manifests agree on.

export const IMAGE_USER = 1000;
export const NATS_PORT = 4222;
export const SCENARIO_FOLDER = '/work/scenario';
/** Where `layercast run` writes when it starts in /work. */
export const RESULTS_FOLDER = '/work/layercast-results';
export const CONTAINER_COMMAND = ['node', '/opt/layercast/dist/container.js'];
