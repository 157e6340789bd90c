import { expect, test } from 'vitest';
import { layercast } from './support/cli.ts';
import { folderWith } from './support/plugins.ts';

test('a plug-in path that leads through a file is bad input, and no fault in Layercast', async () => {
  const cwd = folderWith({ notes: 'text' });
  expect(await layercast(['check', 'demo', '--plugin', 'notes/mine.ts'], { cwd })).toMatchObject({
    status: 2,
    stderr: 'notes/mine.ts: cannot read it: part of the path is a file, not a folder\n',
  });
});
