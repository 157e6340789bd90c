// Usage: node bench/scale-test.js [FOLDER]
// Runs a deployment's rendered pods as Docker containers, and its scenario on one thread, and compares the two.
// FOLDER is an output of `layercast deploy k8s` for a scenario that names no files. Needs Linux, Docker and kubectl.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { buildImage, docker, onlySummary } from '../test/support/containers.js';
import { Pods, render } from '../test/support/pods.js';
import { printHeading, printRow, timeRun } from './time-command.js';

const ROOT = resolve(import.meta.dirname, '..');
const IMAGE = 'layercast:scale-test';
const TICKS_PER_SECOND = 100;
const SAMPLE_MS = 250;

/** Notes the peak memory and the CPU time so far of each process of these containers. */
function sample(containers, processes) {
  for (const pid of readdirSync('/proc').filter((name) => /^\d+$/.test(name))) {
    try {
      const read = (file) => readFileSync(`/proc/${pid}/${file}`, 'utf8');
      const cgroup = read('cgroup');
      const container = containers.find(({ id }) => cgroup.includes(id));
      if (container === undefined) continue;
      const [user, system] = read('stat').split(') ').at(-1).split(' ').slice(11, 13).map(Number);
      const mebibytes = /VmHWM:\s*(\d+)/.exec(read('status'))[1] / 1024;
      processes.set(pid, { container, mebibytes, cpuSeconds: (user + system) / TICKS_PER_SECOND });
    } catch {
      // It has just exited.
    }
  }
}

async function runPods(folder, scratch) {
  const pods = new Pods(await render(folder), { folder: scratch, image: IMAGE, token: crypto.randomUUID() });
  const processes = new Map();
  const sampler = setInterval(() => sample(pods.containers, processes), SAMPLE_MS);
  let wallSeconds;
  try {
    const began = performance.now();
    await pods.start();
    await docker('wait', pods.containers.find(({ owner }) => owner === 'layercast-conductor').id);
    wallSeconds = (performance.now() - began) / 1000;
    const statuses = await pods.finish();
    if (Object.values(statuses).some((status) => status !== 0)) {
      throw new Error(`${await pods.logs()}\nExit statuses: ${JSON.stringify(statuses)}`);
    }
    await pods.shell('kubectl exec deploy/layercast-results -- tar -cf - layercast-results | tar -xf -', scratch);
  } finally {
    clearInterval(sampler);
    await pods.remove();
  }
  printHeading('Pod', 'CPU time (s)', 'Peak memory (MiB)', 'Memory request', 'Memory limit');
  for (const container of pods.containers) {
    const own = [...processes.values()].filter((one) => one.container === container);
    const total = (key) => own.reduce((sum, one) => sum + one[key], 0);
    const { requests, limits } = container.spec.resources;
    printRow(
      container.name,
      total('cpuSeconds').toFixed(1),
      total('mebibytes').toFixed(0),
      requests.memory,
      limits.memory,
    );
  }
  return { summary: onlySummary(join(scratch, 'layercast-results')), wallSeconds };
}

const folder = process.argv[2] ?? join(ROOT, 'deploy/k8s/overlays/scale-test');
const scratch = mkdtempSync(join(tmpdir(), 'layercast-pods-'));
try {
  await buildImage(ROOT, IMAGE);
  const asPods = await runPods(folder, scratch);
  const alone = timeRun([join(folder, 'scenario/scenario.json'), '--workers', '1'], { memory: true });

  console.log();
  printHeading('Run', 'Digest', 'Receivers at their best level', 'Emulation (s)', 'Start to last file (s)');
  for (const [name, { summary, wallSeconds }] of Object.entries({ Pods: asPods, 'One process': alone })) {
    const { digest, receivers, run } = summary;
    const atBest = receivers.filter(({ finalLevel, bestLevel }) => bestLevel !== undefined && finalLevel === bestLevel);
    printRow(
      name,
      digest,
      `${atBest.length} of ${receivers.length}`,
      run.wallSeconds.toFixed(1),
      wallSeconds.toFixed(1),
    );
  }
  console.log(`\nOne process peaked at ${((alone.megabytes * 1e6) / 2 ** 20).toFixed(0)} MiB.`);
  if (!isDeepStrictEqual({ ...asPods.summary, run: alone.summary.run }, alone.summary))
    throw new Error('the summaries differ');
} finally {
  rmSync(scratch, { recursive: true });
}
