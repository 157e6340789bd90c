// Starts rendered Kubernetes objects as Docker containers, doing what a kubelet and the Job controller would.
// Scheduling, NetworkPolicies and restarts are left out. Plain JavaScript, because bench/ uses it too.
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseAllDocuments } from 'yaml';
import { docker, execute, output, uniqueName } from './containers.js';

const INDEX_FIELD = "metadata.annotations['batch.kubernetes.io/job-completion-index']";

export async function render(folder) {
  const text = await output('kubectl', ['kustomize', folder]);
  return parseAllDocuments(text, { version: '1.1' }).map((document) => document.toJS());
}

export function selects({ matchLabels = {}, matchExpressions = [] }, labels) {
  const matches = ({ key, operator, values }) => operator === 'In' && values.includes(labels[key]);
  return Object.entries(matchLabels).every(([key, value]) => labels[key] === value) && matchExpressions.every(matches);
}

function mebibytes(quantity) {
  return Number(/^(\d+)Mi$/.exec(quantity)[1]);
}

export class Pods {
  /** `{ name, id, kind, owner, spec }` for each container. */
  containers = [];
  #network = uniqueName();
  #volumes = new Set();

  /** `folder` is for the mounted files, `image` stands for the manifests' image, and `token` is in the Secret. */
  constructor(objects, { folder, image, token }) {
    Object.assign(this, { objects, folder, image, token });
  }

  async start() {
    await docker('network', 'create', '--internal', this.#network);
    for (const owner of this.objects.filter(({ spec }) => spec?.template)) {
      for (let index = 0; index < (owner.spec.parallelism ?? 1); index++) await this.#startPod(owner, index);
    }
  }

  /** Waits for every Job, and gives each container's exit status by name. */
  async finish() {
    const jobs = this.containers.filter(({ kind }) => kind === 'Job');
    const statuses = (await docker('wait', ...jobs.map(({ id }) => id))).split('\n').map(Number);
    return Object.fromEntries(jobs.map(({ name }, index) => [name, statuses[index]]));
  }

  async logs() {
    const logs = await Promise.all(this.containers.map(({ id }) => execute('docker', ['logs', id])));
    return logs.map(({ stdout, stderr }, index) => `== ${this.containers[index].name}\n${stdout}${stderr}`).join('');
  }

  /** Runs the manifests' own `kubectl exec deploy/NAME -- …` command line in a folder. */
  async shell(commandLine, cwd) {
    const local = commandLine.replace(/^kubectl exec deploy\/(\S+) --/, (_, name) => {
      return `docker exec ${this.containers.find(({ owner }) => owner === name).id}`;
    });
    await execute('bash', ['-o', 'pipefail', '-c', local], { cwd });
  }

  async remove() {
    if (this.containers.length > 0) await docker('rm', '--force', ...this.containers.map(({ id }) => id));
    if (this.#volumes.size > 0) await docker('volume', 'rm', ...this.#volumes);
    await docker('network', 'rm', this.#network);
  }

  #find(kind, name) {
    const found = this.objects.find((object) => object.kind === kind && object.metadata.name === name);
    if (!found) throw new Error(`there is no ${kind} ${name}`);
    return found;
  }

  async #startPod({ kind, metadata, spec: controller }, index) {
    const { spec: pod, metadata: podMetadata } = controller.template;
    const [container] = pod.containers;
    const { securityContext: security, resources } = container;
    const name = `${metadata.name}-${index}`;
    const services = this.objects.filter(
      (object) => object.kind === 'Service' && selects({ matchLabels: object.spec.selector }, podMetadata.labels),
    );
    const valueOf = ({ value, valueFrom: { secretKeyRef, fieldRef } = {} }) => {
      if (secretKeyRef?.name === 'layercast-nats' && secretKeyRef.key === 'token') return this.token;
      if (fieldRef?.fieldPath === INDEX_FIELD && controller.completionMode === 'Indexed') return index;
      if (value === undefined) throw new Error(`${name} has a variable that a kubelet would leave empty`);
      return value;
    };
    const expand = (word) => word.replaceAll(/\$\$|\$\(\w+\)/g, (match) => (match === '$$' ? '$' : 'EXPANDED'));
    const [entrypoint, ...entryArgs] = container.command ?? [];
    const memory = `${mebibytes(resources.limits.memory)}m`;
    const flags = [
      `--network=${this.#network}`,
      ...services.map((service) => `--network-alias=${service.metadata.name}`),
      `--user=${pod.securityContext.runAsUser}:${pod.securityContext.runAsGroup}`,
      `--memory=${memory}`,
      `--memory-swap=${memory}`,
      `--read-only=${security.readOnlyRootFilesystem}`,
      `--security-opt=no-new-privileges:${!security.allowPrivilegeEscalation}`,
      ...security.capabilities.drop.map((capability) => `--cap-drop=${capability}`),
      ...(container.env ?? []).map((variable) => `--env=${variable.name}=${valueOf(variable)}`),
      ...container.volumeMounts.map((mount) => this.#mountFlag(name, mount, pod.volumes)),
      ...(entrypoint ? [`--entrypoint=${entrypoint}`] : []),
    ];
    const args = [...entryArgs, ...(container.args ?? [])].map(expand);
    const id = await docker('create', ...flags, this.image, ...args);
    this.containers.push({ name, id, kind, owner: metadata.name, spec: container });
    await docker('start', id);
  }

  #mountFlag(pod, { name, mountPath, readOnly }, volumes) {
    const { emptyDir, configMap, persistentVolumeClaim: claim } = volumes.find((volume) => volume.name === name);
    if (emptyDir) return `--tmpfs=${mountPath}`;
    if (configMap) return `--volume=${this.#project(configMap, join(this.folder, pod))}:${mountPath}:ro`;
    const volume = `${this.#network}-${this.#find('PersistentVolumeClaim', claim.claimName).metadata.name}`;
    this.#volumes.add(volume);
    return `--volume=${volume}:${mountPath}:${readOnly ? 'ro' : 'rw'}`;
  }

  /** A kubelet keeps a ConfigMap's files in a hidden folder, behind symbolic links. */
  #project({ name, items = [] }, folder) {
    const { data = {}, binaryData = {} } = this.#find('ConfigMap', name);
    const umask = process.umask(0o022);
    mkdirSync(join(folder, '..1'), { recursive: true });
    symlinkSync('..1', join(folder, '..data'));
    for (const { key, path } of items) {
      mkdirSync(dirname(join(folder, '..1', path)), { recursive: true });
      writeFileSync(join(folder, '..1', path), data[key] ?? Buffer.from(binaryData[key], 'base64'));
    }
    process.umask(umask);
    for (const top of new Set(items.map(({ path }) => path.split('/')[0])))
      symlinkSync(`..data/${top}`, join(folder, top));
    return folder;
  }
}
