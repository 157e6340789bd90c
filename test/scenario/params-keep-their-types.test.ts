import { expect, test } from 'vitest';
import { layercast } from '../support/cli.ts';
import { folderWith, TICKER_SCENARIO, tickerPlugin } from '../support/plugins.ts';

// Elsewhere in a scenario, these keys hold names and paths.
const PARAMS = { trace: true, from: 3, receivers: [1, 2] };
const PLUGIN = tickerPlugin().replace(
  "mode: z.string().default('calm')",
  'trace: z.boolean(), from: z.number(), receivers: z.array(z.number())',
);
const pathsOf = (params) => Object.entries(params).map(([key, value]) => [`sessions.0.params.${key}`, value]);

async function resolvedParams(scenario, flags) {
  const cwd = folderWith({ 'plugin.js': PLUGIN, 'net.yaml': scenario });
  const { stdout, stderr } = await layercast(['check', 'net.yaml', '--json', '--plugin=plugin.js', ...flags], { cwd });
  expect(stderr).toBe('');
  return JSON.parse(stdout).sessions[0].params;
}

test("a plug-in's parameters may share their keys with a scenario's names", async () => {
  const sessions = [{ ...TICKER_SCENARIO.sessions[0], params: PARAMS }];
  expect(await resolvedParams({ ...TICKER_SCENARIO, sessions }, [])).toEqual(PARAMS);
});

test('--set gives such parameters numbers and booleans too', async () => {
  const flags = pathsOf(PARAMS).map(([path, value]) => `--set=${path}=${JSON.stringify(value)}`);
  expect(await resolvedParams(TICKER_SCENARIO, flags)).toEqual(PARAMS);
});

test('so does a sweep file', async () => {
  const sweep = { scenario: TICKER_SCENARIO, set: { 'sessions.0.params': PARAMS } };
  const cwd = folderWith({ 'plugin.js': PLUGIN, 'sweep.yaml': sweep });
  expect(await layercast(['sweep', 'sweep.yaml', '--plugin=plugin.js'], { cwd })).toMatchObject({ status: 0 });
});
