// A program written against a release keeps working. Result fields are in stored-by-releases.system.test.ts.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { layercast, ROOT, scratchFolder } from '../support/cli.ts';
import { surfaceOf } from '../support/surface.js';

let surface;

test.each(['0.1.0', '0.2.0'])(
  'every command, flag, export, scenario key and bundled name of %s is still there',
  (release) => {
    const today = (surface ??= surfaceOf(ROOT));
    const promised = JSON.parse(readFileSync(join(ROOT, 'test/fixtures', release, 'surface.json'), 'utf8'));
    for (const [kind, names] of Object.entries(promised)) {
      expect(
        names.filter((name) => !today[kind].includes(name)),
        kind,
      ).toEqual([]);
    }
  },
);

test.each([[[]], [['--workers', '2']]])(
  'the plug-in of the first tutorial gives the digest that it gave then, with %j',
  async (flags) => {
    const cwd = scratchFolder();
    for (const file of ['delay.ts', 'office.yaml']) cpSync(join(ROOT, 'test/fixtures/0.1.0', file), join(cwd, file));
    const args = [
      'run',
      'office.yaml',
      '--plugin',
      'delay.ts',
      '--set',
      'sessions.0.protocol=delay',
      '--json',
      ...flags,
    ];
    expect(JSON.parse((await layercast(args, { cwd })).stdout)).toMatchObject({
      digest: '4dadffb4b0db734c5351704d04b89c6cf2797adff666d26f1cc6979bac78b59c',
      repeatable: true,
    });
  },
);
