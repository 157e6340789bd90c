import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const BIN = resolve(import.meta.dirname, '../bin/layercast.js');
const NOTE_MEMORY = "data:text/javascript,process.on('exit',()=>console.error('\\n'+process.resourceUsage().maxRSS))";

/** Times a whole `layercast run`, from the start of Node to the last result file. */
export function timeRun(args, { memory = false, bin = BIN } = {}) {
  const out = mkdtempSync(join(tmpdir(), 'layercast-bench-'));
  try {
    const began = performance.now();
    const flags = memory ? ['--import', NOTE_MEMORY] : [];
    const { status, stderr } = spawnSync(process.execPath, [...flags, bin, 'run', ...args, '--out', out], {
      encoding: 'utf8',
    });
    const wallSeconds = (performance.now() - began) / 1000;
    if (status !== 0) throw new Error(stderr);
    const megabytes = memory ? (Number(stderr.trim().split('\n').at(-1)) * 1024) / 1e6 : undefined;
    return { wallSeconds, megabytes, summary: JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8')) };
  } finally {
    rmSync(out, { recursive: true });
  }
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * Runs the contenders in turn, so that a slow spell of the machine hits them all. Gives each one's runs and medians.
 * The variable ROUNDS overrides the number of turns.
 */
export function takeTurns(turns, ...contenders) {
  const rounds = Array.from({ length: Number(process.env.ROUNDS ?? turns) }, () => contenders.map((run) => run()));
  return contenders.map((_, side) => {
    const runs = rounds.map((round) => round[side]);
    const medianOf = (key) => median(runs.map((run) => run[key]));
    return { runs, wallSeconds: medianOf('wallSeconds'), megabytes: medianOf('megabytes') };
  });
}

export const setFlags = (changes) => changes.flatMap((change) => ['--set', change]);

/** The arguments that run one session to many receivers, 100 behind each bottleneck. */
export function crowd({ protocol, receivers, seconds, access = '10ms' }) {
  const changes = [
    `sessions.video.protocol=${protocol}`,
    `hosts.viewer.count=${receivers}`,
    `routers.edge.count=${receivers / 100}`,
    `links.2.delay=${access}`,
    `duration=${seconds}s`,
  ];
  return [join(import.meta.dirname, 'scenarios/crowd.yaml'), ...setFlags(changes)];
}

export const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`);

export function printHeading(...cells) {
  printRow(...cells);
  printRow(...cells.map(() => '---'));
}
