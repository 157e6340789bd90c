import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { layercast, scratchFolder } from '../support/cli.ts';
import { codeBlocks } from '../support/manual.ts';
import { folderWith } from '../support/plugins.ts';
import { readCsv } from '../support/tables.ts';

test("the manual's DASH rule is a plug-in, which takes the place of every video flow in an RFC 8867 case", async () => {
  const cwd = folderWith({ 'by-buffer.ts': codeBlocks('protocols/dash.md', 'ts')[0] });
  const flags = ['--plugin', 'by-buffer.ts', '--vary', 'protocol=by-buffer', '--quick', '--jobs', '1', '--out', 'out'];
  const { status, stderr } = await layercast(['sweep', 'rmcat-5-2', ...flags], { cwd });
  expect(status, stderr).toBe(0);
  const rows = readCsv(join(cwd, 'out'), 'runs.csv');
  expect(rows.map(({ protocol }) => protocol)).toEqual(['by-buffer', 'by-buffer', 'cbr', 'cbr']);
  // Each has half of 2.5 Mb/s on average, and the lowest rung is 300 kb/s.
  for (const row of rows.slice(0, 2)) expect(Number(row['figures.meanBitrate'])).toBeGreaterThan(600e3);
});

test('DASH loads the core with a stream for each viewer, and multicast with one of each rate at most', async () => {
  const out = scratchFolder();
  const shorter = ['duration=4s', 'warmup=2s', 'sessions.video.spread=1s', 'links.4.bandwidth=1Mbps'];
  const flags = ['--quick', ...shorter.flatMap((change) => ['--set', change]), '--jobs', '1', '--out', out];
  const { stdout } = await layercast(['sweep', 'dash-or-multicast', ...flags]);
  const megabits = (delivery) =>
    10 * Number(new RegExp(`^origin → core +${delivery} +([\\d.]+)%`, 'm').exec(stdout)[1]);
  // The 100 viewers on fibre alone take 1 Mb/s each. The three streams come to 2.55 Mb/s, and the layers to 1.5.
  expect(megabits('DASH')).toBeGreaterThan(90);
  expect(megabits('simulcast')).toBeLessThan(2.6);
  expect(megabits('layered')).toBeLessThan(1.6);
  expect(stdout).toMatch(/Group +delivery +Throughput +Loss +Longest gap .* Stalled/);
  expect(readCsv(out, 'runs.csv')).toHaveLength(3 * 200);
  expect(readFileSync(join(out, 'report.html'), 'utf8')).toContain('origin → core');
});
