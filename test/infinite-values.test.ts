import { expect, test } from 'vitest';
import { runScenario } from '../dist/index.js';
import { layercast } from './support/cli.ts';
import { folderWith } from './support/plugins.ts';

test.for([Infinity, -Infinity, NaN])('the API refuses %s, and does not run with the default', async (limit) => {
  const set = { duration: '1s', 'links.slow.queue.limit': limit };
  await expect(runScenario('demo', { set })).rejects.toThrow(`queue.limit: expected a number, but found ${limit}`);
});

test('a sweep file refuses .inf at its line', async () => {
  const cwd = folderWith({ 'sweep.yaml': 'scenario: demo\nvary:\n  links.slow.queue.limit: [10, .inf]\n' });
  const { status, stderr } = await layercast(['sweep', 'sweep.yaml'], { cwd });
  expect(stderr).toMatch(/^sweep.yaml:3:32: .*expected a number, but found Infinity/);
  expect(status).toBe(2);
});
