// Runs the jobs on its standard input, and prints all that must not depend on how they were hosted.
// A job is { source, seed?, url?, shards?, regions? }. With a url it runs over NATS, and otherwise regions are threads.
// Any release of Node can run this file.
import { createHash } from 'node:crypto';
import { json } from 'node:stream/consumers';
import { importSource } from '../../scripts/import-source.js';

const { conductHere, conductOnThreads, loadScenario, prepareVideo, simulateNetwork, summarize } = await importSource(
  'test/support/conduct-here.ts',
  'test/support/simulate.ts',
  'scenario/load-scenario.ts',
  'media/video-steps.ts',
  'results/summarize.ts',
);

/** Runs that share the process share its wake-ups too, which is most of a small run's cost. */
const AT_ONCE = 8;

function spell(_key, value) {
  if (ArrayBuffer.isView(value)) return `${value.constructor.name} ${value.join()}`;
  return typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
}

const hashOf = (value) => createHash('sha256').update(JSON.stringify(value, spell)).digest('hex');

async function spread(url, scenario, options) {
  const outcome = await (url ? conductHere(url, scenario, options) : conductOnThreads(scenario, options)).ended;
  return { records: outcome.records, summary: summarize(scenario.network, outcome) };
}

async function resultOf({ source, seed, url, shards, regions }) {
  const scenario = await prepareVideo(loadScenario(source, { seed }));
  const { network } = scenario;
  // The link into the first receiver, whose packets have been through the most.
  const [[receiver]] = network.flows[0].receivers;
  const packets = [];
  const options = {
    capture: [network.routes.from(network.flows[0].sender).pathAt(receiver, 0).links.at(-1)],
    onObservation: ({ time, packet }) => packets.push({ time, ...packet }),
  };
  const results =
    url || regions ? await spread(url, scenario, { shards, regions, ...options }) : simulateNetwork(network, options);
  const { run, ...summary } = results.summary;
  return {
    summary,
    records: hashOf(results.records),
    capture: hashOf(packets),
    packetHops: run.packetHops,
    workers: run.workers,
    captured: packets.length,
    payloadBytes: packets.reduce((sum, { payload }) => sum + (payload?.length ?? 0), 0),
  };
}

const jobs = (await json(process.stdin)).entries();
const results = [];
await Promise.all(
  Array.from({ length: AT_ONCE }, async () => {
    for (const [index, job] of jobs) results[index] = await resultOf(job);
  }),
);
process.stdout.write(JSON.stringify(results));
