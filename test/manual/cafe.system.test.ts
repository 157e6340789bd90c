// The file and commands of docs/tutorial.md, as a reader would save and type them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { layercast } from '../support/cli.ts';
import { codeBlocks } from '../support/manual.ts';
import { folderWith } from '../support/plugins.ts';
import { readCsv } from '../support/tables.ts';

const [cafe] = codeBlocks('tutorial.md', 'yaml');
// The same-digest test makes the claim about NATS.
const commands = codeBlocks('tutorial.md', 'sh')
  .flatMap((block) => block.trim().split('\n'))
  .filter((command) => !command.includes('--nats'));

test("the tutorial's commands show what it says", async () => {
  const cwd = folderWith({ 'cafe.yaml': cafe });
  const ends = [];
  for (const command of commands) ends.push(await layercast(command.split(' ').slice(2), { cwd }));
  expect(ends.map(({ status }) => status)).toEqual([0, 0, 3, 0, 3]);
  const [check, , , , sweep] = ends.map(({ stdout }) => stdout);
  const json = (path) => JSON.parse(readFileSync(join(cwd, path), 'utf8'));

  expect(check).toMatch(/bandwidth from \d+ b\/s to \d+ b\/s/);
  const { receivers } = json('clean/summary.json');
  expect(receivers).toMatchObject(Array.from({ length: 4 }, () => ({ finalLevel: 5, bestLevel: 5 })));

  const [desk, phone] = json('layercast-results/comparison/comparison.json').groups.map(
    ({ figures: { throughput } }) => throughput.b / throughput.a,
  );
  expect(desk).toBeCloseTo(1, 1.7);
  expect(phone).toBeLessThan(0.2);

  const rows = readCsv(cwd, 'rivals/groups.csv');
  const mean = (...key) =>
    Number(
      rows.find((row) => [row.group, row.protocol, row['links.wifi.loss.rate'], row.metric].join() === key.join()).mean,
    );
  const kept = (protocol) => mean('phone', protocol, '4%', 'throughput') / mean('phone', protocol, '0%', 'throughput');
  expect(kept('rlm')).toBeLessThan(1 / 5);
  expect(kept('whalm')).toBeGreaterThan(3 / 4);
  expect(mean('desk', 'whalm', '0%', 'lossRate')).toBeGreaterThan(0.02);
  expect(mean('desk', 'whalm', '0%', 'meanDelay')).toBeGreaterThan(mean('desk', 'rlm', '0%', 'meanDelay'));
  expect(sweep).toMatch(/FAILS in 5 of 20 .*protocol=rlm, links.wifi.loss.rate=4%/);
});
