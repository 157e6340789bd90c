import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesUnder, layercast } from '../support/cli.ts';
import { folderWith } from '../support/plugins.ts';

const line = { bandwidth: '1Mbps', delay: '5ms' };
const scenario = ([source, viewer, link, session]) => ({
  duration: '2s',
  hosts: [source, viewer],
  links: [{ name: link, from: source, to: viewer, ...line }],
  sessions: [{ name: session, protocol: 'cbr', sender: source, receivers: [viewer] }],
});

async function sweep(names, ...flags) {
  const cwd = folderWith({ 'net.json': scenario(names) });
  const { status } = await layercast(['sweep', 'net.json', '--out', 'out', ...flags], { cwd });
  const texts = (ending) =>
    filesUnder(cwd)
      .filter((name) => name.endsWith(ending))
      .map((name) => readFileSync(join(cwd, name), 'utf8'));
  return { status, texts };
}

test('figures hold only the characters of XML 1.0, section 2.2, whatever a name holds', async () => {
  const { texts } = await sweep(['s', 'v\ufffe', 'l', 'a\uffff'], '--vary', 'links.0.delay=5ms,9ms');
  expect(texts('.svg').join()).toContain('a\ufffd');
  expect(texts('.svg').join()).toMatch(/^[\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]*$/u);
});

test('the names that every JavaScript object has are names like any other', async () => {
  const names = ['constructor', '__proto__', '__proto__', 'toString'];
  const { status, texts } = await sweep(names, '--vary', 'links.__proto__.delay=5ms,9ms');
  expect(status).toBe(0);
  expect(
    texts('runs.csv')
      .join()
      .match(/toString,.*__proto__/g),
  ).toHaveLength(2);
});

test('a case named __proto__ is refused at its place, and does not vanish', async () => {
  const cwd = folderWith({
    'cases.yaml': 'scenario: demo\nvary:\n  scheme: { __proto__: { protocol: whalm }, plain: {} }',
  });
  expect(await layercast(['sweep', 'cases.yaml'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^cases\.yaml:3:13: "__proto__" .*rename it/),
  });
});
