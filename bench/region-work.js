// What more cores would gain. It runs a network's regions on one thread, one at a time, and times each one's rounds.
// Usage: node bench/region-work.js [REGIONS...]
import { importSource } from '../scripts/import-source.js';
import { crowd, printHeading, printRow, timeRun } from './time-command.js';

const { loadScenario, placeRegions, Shard } = await importSource(
  'scenario/load-scenario.ts',
  'scenario/placement/choose-placement.ts',
  'runtime/spread/shard.ts',
);
const RUN = crowd({ protocol: 'rlm', receivers: 6400, seconds: 150, access: '200us' });
const { network } = loadScenario(RUN[0], { set: RUN.slice(1).filter((word) => word !== '--set') });
const OWNER = { observe() {}, report() {}, congested: false, drained: true };

/** A region that stops whenever it first asks for a batch of a new round. */
class SteppedRegion {
  /** By round's parity, then by neighbour. */
  inbox = [new Map(), new Map()];
  finished = false;
  #round = -1;

  constructor(placement, worker, regions) {
    const carrier = {
      send: (neighbour, round, batch) => regions[neighbour].inbox[round % 2].set(worker, batch),
      receive: async (neighbour, round) => {
        if (round > this.#round) {
          this.#round = round;
          await new Promise((resume) => ((this.resume = resume), this.onStop()));
        }
        return this.inbox[round % 2].get(neighbour);
      },
    };
    const shard = new Shard(network, { placement, taps: {}, paced: false }, worker, carrier, OWNER);
    shard.follow({ serial: 1, speed: null, paused: false, meetAt: 0 });
    this.resume = () => shard.run().then(() => ((this.finished = true), this.onStop()));
  }

  /** Gives the seconds that its next round took. */
  async step() {
    const began = performance.now();
    await new Promise((stop) => ((this.onStop = stop), this.resume()));
    return (performance.now() - began) / 1000;
  }
}

async function measure(count) {
  const placement = placeRegions(network, count, 'threads', () => {});
  const regions = [];
  for (let worker = 0; worker < placement.workers; worker++)
    regions.push(new SteppedRegion(placement, worker, regions));
  const work = regions.map(() => 0);
  let together = 0;
  while (!regions[0].finished) {
    let longest = 0;
    for (const [worker, region] of regions.entries()) {
      const seconds = await region.step();
      work[worker] += seconds;
      longest = Math.max(longest, seconds);
    }
    together += longest;
  }
  return { work: work.toSorted((a, b) => a - b), together };
}

const alone = timeRun([...RUN, '--workers', '1']);
const serial = alone.wallSeconds - alone.summary.run.wallSeconds;
console.log(`One thread takes ${alone.wallSeconds.toFixed(1)} s, with ${serial.toFixed(1)} s to start and to write.\n`);

const range = (sorted) =>
  [sorted[0], sorted[sorted.length >> 1], sorted.at(-1)].map((time) => time.toFixed(2)).join(', ');
printHeading('Regions', 'Work: least, median, most', 'Waiting: least, median, most', 'All rounds', 'Estimated gain');
for (const count of process.argv.length > 2 ? process.argv.slice(2).map(Number) : [4, 16, 64]) {
  const { work, together } = await measure(count);
  const waiting = work.map((seconds) => together - seconds).reverse();
  const gain = alone.wallSeconds / (serial + together);
  printRow(work.length, `${range(work)} s`, `${range(waiting)} s`, `${together.toFixed(1)} s`, gain.toFixed(1));
}
