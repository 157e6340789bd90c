// Compares the DASH player with Sabre (github.com/UMass-LIDS/sabre), on every 3G trace that comes with it.
// Usage: node bench/against-sabre.js SABRE_FOLDER [--record]. With --record it keeps every eighth for the tests.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { importSource } from '../scripts/import-source.js';
import { printHeading, printRow } from './time-command.js';

const RULES = ['bola', 'throughput'];
const CREDIT =
  'Traces: Riiser, Vigmostad, Griwodz and Halvorsen, "Commute path bandwidth traces from 3G networks" (MMSys 2013).';

const { values, positionals } = parseArgs({ options: { record: { type: 'boolean' } }, allowPositionals: true });
const [sabreFolder] = positionals;
const { beside, FILM, ROUND_TRIP_MS, stepsOf } = await importSource('test/support/sabre.ts');
const work = mkdtempSync(join(tmpdir(), 'layercast-sabre-'));

function readTrace(file) {
  let total = 0;
  const steps = JSON.parse(readFileSync(file, 'utf8')).filter(
    ({ duration_ms: span }) => (total += span) - span < 1000 * FILM.seconds,
  );
  return { milliseconds: steps.map((step) => step.duration_ms), kbps: steps.map((step) => step.bandwidth_kbps) };
}

/** Our player has one connection, and so cannot abandon a segment. */
function runSabre(trace, rule) {
  const sizes = FILM.ladder.map((rate) => 1000 * rate * FILM.segment);
  const segments = Array.from({ length: FILM.seconds / FILM.segment }, () => sizes);
  const movie = { segment_duration_ms: 1000 * FILM.segment, bitrates_kbps: FILM.ladder, segment_sizes_bits: segments };
  writeFileSync(join(work, 'movie.json'), JSON.stringify(movie));
  writeFileSync(
    join(work, 'network.json'),
    JSON.stringify(stepsOf(trace).map((step) => ({ ...step, latency_ms: ROUND_TRIP_MS }))),
  );
  const flags = ['--abr', rule, '--no-abandon', '--max-buffer', String(FILM.buffer)];
  const output = execFileSync('python3', [join(sabreFolder, 'src/sabre.py'), ...flags], {
    cwd: work,
    encoding: 'utf8',
  });
  const figure = (name) => Number(new RegExp(`^${name}: (.*)$`, 'm').exec(output)[1]);
  return {
    seconds: figure('total play time'),
    meanBitrate: (1000 * figure('total played bitrate')) / segments.length,
    stallSeconds: figure('total rebuffer'),
  };
}

const traceFolder = join(sabreFolder, 'example/tomm19/3Glogs');
const cases = readdirSync(traceFolder).map((name) => {
  const trace = readTrace(join(traceFolder, name));
  return {
    name: basename(name, '.json'),
    trace,
    sabre: Object.fromEntries(RULES.map((rule) => [rule, runSabre(trace, rule)])),
  };
});
rmSync(work, { recursive: true });
if (values.record) {
  const record = { credit: CREDIT, cases: cases.filter((_, index) => index % 8 === 0) };
  writeFileSync(new URL('../test/fixtures/sabre.json', import.meta.url), `${JSON.stringify(record)}\n`);
}

printHeading('Rule', 'Bitrate within 10%', 'Median', 'Furthest', 'Stalls within 2% of the run', 'Median', 'Furthest');
for (const rule of RULES) {
  const runs = cases.map(({ trace, sabre }) => beside(sabre[rule], trace, rule));
  const cells = (key, tolerance) => {
    const errors = runs.map((run) => run[key]).sort((a, b) => a - b);
    const furthest = errors.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
    const signed = (error) => `${error < 0 ? '-' : '+'}${Math.abs(100 * error).toFixed(1)}%`;
    const within = errors.filter((error) => Math.abs(error) <= tolerance).length;
    return [`${within} of ${runs.length}`, signed(errors[errors.length >> 1]), signed(furthest)];
  };
  printRow(rule, ...cells('bitrateError', 0.1), ...cells('stallError', 0.02));
}
