// A program written against that release keeps working. Its result fields are in stored-by-0.1.0.system.test.ts.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import promised from '../fixtures/0.1.0/surface.json';
import { layercast, ROOT, scratchFolder } from '../support/cli.ts';
import { surfaceOf } from '../support/surface.js';

test('every command, flag, export, scenario key and bundled name is still there', () => {
  const today = surfaceOf(ROOT);
  for (const [kind, names] of Object.entries(promised)) {
    expect(
      names.filter((name) => !today[kind].includes(name)),
      kind,
    ).toEqual([]);
  }
});

test.each([[[]], [['--workers', '2']]])(
  "its tutorial's plug-in gives the digest that it gave then, with %j",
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
