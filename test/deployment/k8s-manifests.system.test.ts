import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { Deployment } from 'kubernetes-models/apps/v1/Deployment';
import { Job } from 'kubernetes-models/batch/v1/Job';
import { NetworkPolicy } from 'kubernetes-models/networking.k8s.io/v1/NetworkPolicy';
import { ConfigMap } from 'kubernetes-models/v1/ConfigMap';
import { PersistentVolumeClaim } from 'kubernetes-models/v1/PersistentVolumeClaim';
import { Service } from 'kubernetes-models/v1/Service';
import { describe, expect, test } from 'vitest';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { awkwardScenario } from '../support/awkward-inputs.ts';
import { layercast, ROOT, scratchFolder } from '../support/cli.ts';
import { render, selects } from '../support/pods.js';
import { needProgram } from '../support/programs.ts';

// These check types only. The generator is typed with the same models, so the compiler catches an unknown key.
const MODELS = { ConfigMap, Deployment, Job, NetworkPolicy, PersistentVolumeClaim, Service };
const OLD_BASE = join(ROOT, 'test/fixtures/0.1.0/deployments/k8s');

function rendered(context, folder) {
  needProgram(context, 'kubectl');
  return render(folder);
}

async function generated(context, ...args) {
  const folder = scratchFolder();
  expect(await layercast(['deploy', 'k8s', ...args, '--out', folder])).toMatchObject({ status: 0 });
  return rendered(context, folder);
}

const templatesOf = (objects) => objects.flatMap(({ spec }) => spec?.template ?? []);
const jobOf = (objects, name) => objects.find(({ kind, metadata }) => kind === 'Job' && metadata.name.endsWith(name));

/** Whether the policies let one pod open a port of another. Undefined labels stand for an address outside. */
function allows(objects, from, to, port) {
  const permits = (type, own, other, peersKey) => {
    const policies = objects.filter(
      ({ kind, spec }) =>
        own && kind === 'NetworkPolicy' && spec.policyTypes.includes(type) && selects(spec.podSelector, own),
    );
    const fits = ({ ports, [peersKey]: peers }) =>
      (!ports || ports.some((one) => one.port === port)) &&
      (!peers || peers.some(({ podSelector }) => other && selects(podSelector, other)));
    return policies.length === 0 || policies.some(({ spec }) => spec[type.toLowerCase()]?.some(fits));
  };
  return permits('Egress', from, to, 'to') && permits('Ingress', to, from, 'from');
}

describe.for([
  ['base', { sender: 1, receiver: 1, router: 1, linkshaper: 1 }],
  ['overlays/scale-test', { sender: 1, receiver: 4, router: 2, linkshaper: 4 }],
  ['overlays/scale-test-regions', { region: 4 }],
])('deploy/k8s/%s', ([name, counts]) => {
  const folder = join(ROOT, 'deploy/k8s', name);
  const roles = Object.keys(counts);

  test('renders objects that fit the API schemas', async (context) => {
    const objects = await rendered(context, folder);
    expect(new Set(objects.map(({ kind }) => kind))).toEqual(new Set(Object.keys(MODELS)));
    for (const object of objects) expect(() => new MODELS[object.kind](object).validate()).not.toThrow();
  });

  test('runs every pod unprivileged, with a read-only root and stated resources', async (context) => {
    const templates = templatesOf(await rendered(context, folder));
    expect(templates).toHaveLength(roles.length + ['nats', 'conductor', 'results'].length);
    for (const { spec } of templates) {
      expect(spec).toMatchObject({ automountServiceAccountToken: false, securityContext: { runAsNonRoot: true } });
      expect(spec.containers).toMatchObject([
        {
          securityContext: {
            readOnlyRootFilesystem: true,
            allowPrivilegeEscalation: false,
            capabilities: { drop: ['ALL'] },
          },
          resources: { requests: { cpu: expect.any(String), memory: expect.any(String) } },
        },
      ]);
    }
  });

  test('starts as many indexed pods as the conductor waits for, all at once', async (context) => {
    const objects = await rendered(context, folder);
    const { args } = jobOf(objects, 'conductor').spec.template.spec.containers[0];
    const shards = roles.map((role) => `${role}=${counts[role]}`).join(',');
    expect(args.slice(-2)).toEqual(counts.region ? ['--workers', String(counts.region)] : ['--shards', shards]);
    for (const [role, count] of Object.entries(counts)) {
      expect(jobOf(objects, role).spec).toMatchObject({
        completionMode: 'Indexed',
        completions: count,
        parallelism: count,
      });
    }
  });

  test('lets only the run reach NATS, and the run reach only NATS and DNS', async (context) => {
    const objects = await rendered(context, folder);
    const labelsOf = (job) => jobOf(objects, job).spec.template.metadata.labels;
    const stranger = { app: 'other' };
    for (const client of [...roles, 'conductor'].map(labelsOf)) {
      expect(allows(objects, client, labelsOf('nats'), 4222)).toBe(true);
      expect(allows(objects, client, stranger, 53)).toBe(true);
      expect(allows(objects, client, undefined, 443)).toBe(false);
      expect(allows(objects, stranger, client, 8090)).toBe(false);
    }
    expect(allows(objects, stranger, labelsOf('nats'), 4222)).toBe(false);
  });
});

test.for([
  ['scale-test', 5000],
  ['scale-test-regions', 50_000],
])('%s has %i RLM receivers in its ConfigMap', async ([name, receivers], context) => {
  const objects = await rendered(context, join(ROOT, 'deploy/k8s/overlays', name));
  const { data } = objects.find(({ kind }) => kind === 'ConfigMap');
  const { network } = loadScenario(JSON.parse(data['scenario.json']));
  expect(network.sessions.map(({ protocol }) => protocol.name)).toEqual(['rlm']);
  expect(network.flows[0].receivers.size).toBe(receivers);
});

test.for([
  ['a small one', () => ['demo', '--shards', 'router=3', '--image', 'registry.example.com:5000/lab/layercast:7']],
  ['one on regions', () => ['demo', '--workers', '2', '--attempts', '5']],
  ['one with files', () => awkwardScenario()],
  ['one too large for a ConfigMap', () => awkwardScenario({ traceLines: 50_000 })],
])('an overlay renders just what a base would, for %s', async ([, source], context) => {
  const args = source();
  const base = scratchFolder();
  await layercast(['deploy', 'k8s', ...awkwardScenario(), '--per-node', '--image', 'other:1', '--out', base]);
  const overlay = await generated(context, ...args, '--base', base);
  expect(overlay).toEqual(await generated(context, ...args));
});

test('an overlay by roles takes the regions out of its base', async (context) => {
  const base = scratchFolder();
  await layercast(['deploy', 'k8s', 'demo', '--workers', '2', '--out', base]);
  expect(await generated(context, 'demo', '--base', base)).toEqual(
    await rendered(context, join(ROOT, 'deploy/k8s/base')),
  );
});

test('an overlay on regions brings a base that 0.1.0 wrote up to date', async (context) => {
  const base = scratchFolder();
  cpSync(OLD_BASE, base, { recursive: true });
  const args = ['demo', '--workers', '2'];
  expect(await generated(context, ...args, '--base', base)).toEqual(await generated(context, ...args));
});

test('lost pods are replaced as often as --attempts needs, and a conductor that has failed is not', async (context) => {
  const objects = await generated(context, 'demo', '--workers', '2', '--attempts', '5');
  const variablesOf = (job) =>
    Object.fromEntries(
      jobOf(objects, job).spec.template.spec.containers[0].env.map(({ name, value }) => [name, value]),
    );

  expect(variablesOf('conductor')).toMatchObject({ LAYERCAST_ATTEMPTS: '5', LAYERCAST_REPLACEABLE: '1' });
  expect(variablesOf('region')).toMatchObject({ LAYERCAST_REPLACEABLE: '1' });
  expect(jobOf(objects, 'region').spec.backoffLimitPerIndex).toBeGreaterThanOrEqual(4);
  expect(jobOf(objects, 'conductor').spec).toMatchObject({
    backoffLimit: 4,
    podFailurePolicy: { rules: [{ action: 'FailJob', onExitCodes: { operator: 'In', values: [1, 2, 3] } }] },
  });
});

test.for([
  'layercast:1.10',
  'registry.example.com:5000/layercast',
  `registry.example.com:5000/layercast:7@sha256:${'0a'.repeat(32)}`,
])('--image %s names the image of every pod', async (image, context) => {
  const templates = templatesOf(await generated(context, 'demo', '--image', image));
  expect(new Set(templates.map(({ spec }) => spec.containers[0].image))).toEqual(new Set([image]));
});

test('a pod that holds more receivers requests more memory', async (context) => {
  const requestOf = (objects) =>
    parseInt(jobOf(objects, 'receiver').spec.template.spec.containers[0].resources.requests.memory);
  const demo = await rendered(context, join(ROOT, 'deploy/k8s/base'));
  const onFourPods = await rendered(context, join(ROOT, 'deploy/k8s/overlays/scale-test'));
  const onOnePod = await generated(context, join(ROOT, 'deploy/scale-test.yaml'));
  expect(requestOf(onFourPods)).toBeGreaterThan(requestOf(demo));
  expect(requestOf(onOnePod)).toBeGreaterThan(requestOf(onFourPods));
});
