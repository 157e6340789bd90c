// A release's folder in fixtures/ holds scenarios, and what it wrote for them but for reports, figures and films. Never remake one.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readSummary } from '../../index.ts';
import { filesUnder, layercast, ROOT, scratchFolder } from '../support/cli.ts';
import { needProgram } from '../support/programs.ts';
import { readCsv } from '../support/tables.ts';

const FIXTURES = join(ROOT, 'test/fixtures');
const textOf = (...path) => readFileSync(join(...path), 'utf8');
const jsonOf = (...path) => JSON.parse(textOf(...path));

function copyOfFixtures(release) {
  const folder = scratchFolder();
  cpSync(join(FIXTURES, release), folder, { recursive: true });
  return folder;
}

async function succeed(cwd, ...args) {
  const { status, stdout, stderr } = await layercast(args, { cwd });
  expect(status, stderr).toBe(0);
  return stdout;
}

/** Each field by its path. Lists of numbers count as one field, since their length may follow the run. */
function fieldsOf(data, path = '') {
  const isLeaf = typeof data !== 'object' || data === null || (Array.isArray(data) && typeof data[0] !== 'object');
  return isLeaf ? [[path, data]] : Object.entries(data).flatMap(([key, inner]) => fieldsOf(inner, `${path}.${key}`));
}

/** Every file, field and column is still there. A field keeps its type, unless it is null. */
function expectAllStillWritten(stored, fresh) {
  expect(filesUnder(fresh)).toEqual(
    expect.arrayContaining(filesUnder(stored).filter((file) => !/^runs\W.*json/.test(file))),
  );
  for (const file of filesUnder(stored).filter((name) => name.endsWith('.csv'))) {
    const [before, after] = [stored, fresh].map((folder) => textOf(folder, file).split('\n')[0].split(','));
    // The columns of runs.csv follow the summary's fields, so new ones come among the old.
    const kept =
      file === 'runs.csv' ? after.filter((column) => before.includes(column)) : after.slice(0, before.length);
    expect(kept, file).toEqual(before);
  }
  for (const file of filesUnder(stored).filter((name) => /^\w+\.json$/.test(name))) {
    const written = new Map(fieldsOf(jsonOf(fresh, file)));
    const gone = fieldsOf(jsonOf(stored, file)).filter(
      ([path, value]) =>
        !written.has(path) ||
        (value !== null && written.get(path) !== null && typeof written.get(path) !== typeof value),
    );
    expect(gone, file).toEqual([]);
  }
}

// The others hold protocols that have been corrected since, and video, whose bytes follow ffmpeg's build.
test.for([
  { file: 'links.yaml', keepsDigest: true },
  { file: 'rlm-and-tcp.json', keepsDigest: false },
  { file: 'protocols.yaml', keepsDigest: false },
  { file: 'video.yaml', keepsDigest: false },
  { file: 'audience.yaml', keepsDigest: true, release: '0.2.0' },
  { file: 'rivals.yaml', keepsDigest: false, release: '0.2.0' },
])(
  '$file and its stored results open, and run again with every field',
  async ({ file, keepsDigest, release = '0.1.0' }, context) => {
    if (file === 'video.yaml') needProgram(context, 'ffmpeg');
    const cwd = copyOfFixtures(release);
    const stored = join(cwd, 'results', file.replace(/\.\w+$/, ''));
    const summary = jsonOf(stored, 'summary.json');
    expect(summary.run.versions.layercast).toBe(release);
    expect(await readSummary(stored)).toEqual(summary);
    expect(await readSummary(join(stored, 'summary.json'))).toEqual(summary);

    const [fromFile, fromFolder] = await Promise.all([succeed(cwd, 'check', file), succeed(cwd, 'check', stored)]);
    for (const { name } of summary.sessions) for (const text of [fromFile, fromFolder]) expect(text).toContain(name);

    await Promise.all([succeed(cwd, 'run', file, '--out', 'first'), succeed(cwd, 'run', stored, '--out', 'again')]);
    for (const out of ['first', 'again']) expectAllStillWritten(stored, join(cwd, out));
    const [first, again] = ['first', 'again'].map((out) => jsonOf(cwd, out, 'summary.json'));
    expect(jsonOf(cwd, 'again/scenario.json')).toMatchObject(jsonOf(stored, 'scenario.json'));
    if (file !== 'protocols.yaml') expect(first.digest).toBe(again.digest);
    if (keepsDigest) expect(again.digest).toBe(summary.digest);
    expect(await succeed(cwd, 'compare', stored, 'again', '--out', 'both')).toMatch(
      /The scenarios do not differ[^]*Throughput/,
    );
  },
);

test('a stored sweep is never mixed with new runs, and its file gives the same runs, rows and columns', async () => {
  const cwd = copyOfFixtures('0.1.0');
  const [stored, fresh] = [join(FIXTURES, '0.1.0'), cwd].map((folder) => join(folder, 'results/sweep'));
  const contentsOf = (folder) => Object.fromEntries(filesUnder(folder).map((file) => [file, textOf(folder, file)]));
  const sweep = ['sweep', 'sweep.yaml', '--out', 'results/sweep', '--jobs', '1'];
  for (const more of [[], ['--seeds', '3']]) {
    const refusal = await layercast([...sweep, ...more], { cwd });
    expect(refusal).toMatchObject({ status: 2, stderr: expect.stringMatching(/another build.*--force/) });
    expect(contentsOf(fresh)).toEqual(contentsOf(stored));
  }

  await succeed(cwd, ...sweep, '--force');
  expectAllStillWritten(stored, fresh);
  const keysOf = (folder, table, key) => readCsv(folder, table).map((row) => `${row['links.trunk.delay']} ${row[key]}`);
  expect(keysOf(fresh, 'runs.csv', 'digest')).toEqual(keysOf(stored, 'runs.csv', 'digest'));
  expect(keysOf(fresh, 'means.csv', 'metric')).toEqual(expect.arrayContaining(keysOf(stored, 'means.csv', 'metric')));
});
