// The README and docs/ against the product. The sweep files in them are run by sweep-plan.test.ts and tutorial.system.test.ts.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { BUILT_IN_PROTOCOLS } from '../../protocols/registry.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { layercast, scenarioFile, scratchFolder } from '../support/cli.ts';
import { codeBlocks, DOCS, PAGES, pageText } from '../support/manual.ts';
import { simulate } from '../support/simulate.ts';

const hereDocuments = (script) => Array.from(script.matchAll(/\.yaml <<END\n(.*?)^END$/gms), (match) => match[1]);
const scenarios = PAGES.flatMap((page) =>
  [...codeBlocks(page, 'yaml'), ...codeBlocks(page, 'sh').flatMap(hereDocuments)]
    .filter((text) => 'links' in parse(text) || 'cells' in parse(text))
    .map((text, index) => ({ page, number: index + 1, text })),
);

const prose = (page) => pageText(page).replace(/^```.*?^```$/gms, '');
const anchorsOf = (page) =>
  Array.from(prose(page).matchAll(/^#+ (.*)$/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test('the manual has scenarios to check', () => {
  expect(scenarios.map(({ page }) => page)).toEqual(
    expect.arrayContaining(['../README.md', 'scenario.md', 'video.md']),
  );
});

test.for(scenarios)('scenario $number of $page loads without a warning, and delivers packets', ({ text }) => {
  const folder = scratchFolder();
  // Only a run through the command opens a clip.
  scenarioFile('', 'clip.y4m', folder);
  const path = scenarioFile(text, 'scenario.yaml', folder);
  expect(loadScenario(path).warnings).toEqual([]);
  const { sessions, receivers } = simulate(path).summary;
  const gateways = sessions.filter(({ protocol }) => protocol === 'udp').map(({ name }) => name);
  const starved = receivers.filter(({ session, packets }) => packets === 0 && !gateways.includes(session));
  expect(starved).toEqual([]);
});

test('every link leads to a file, and to a heading in it', () => {
  for (const page of PAGES) {
    for (const [link, path, anchor] of prose(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = path === '' ? page : join(dirname(page), path);
      const exists = existsSync(join(DOCS, target));
      expect.soft(exists && (!anchor || anchorsOf(target).includes(anchor)), `${page}: ${link}`).toBe(true);
    }
  }
});

test('the README lists every page', () => {
  for (const page of PAGES.slice(1)) expect.soft(pageText(PAGES[0]), page).toContain(`(docs/${page})`);
});

test('every flag of every command, and every parameter of every protocol, is in the manual', async () => {
  const manual = PAGES.map(pageText).join('\n');
  const commands = (await layercast(['--help'])).stdout.match(/(?<=^ {2})\w+(?= \[options\])/gm);
  const helps = await Promise.all(commands.map((command) => layercast([command, '--help'])));
  const flags = helps.flatMap(({ stdout }) => stdout.match(/(?<=^ {2})--[\w-]+/gm));
  const parameters = BUILT_IN_PROTOCOLS.flatMap(({ params }) => Object.keys(params.shape).map((key) => `\`${key}\``));
  // Whole words, or --live-port would pass for --live.
  const named = new Set(manual.match(/--[\w-]+|`\w+`/g));
  expect([...flags, ...parameters].filter((word) => !named.has(word))).toEqual([]);
});
