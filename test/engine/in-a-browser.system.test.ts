import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { openPage } from '../support/browser.ts';
import { filesUnder, oneProcessSummary, ROOT, scenarioFile } from '../support/cli.ts';

const FOLDER = join(ROOT, 'test/digest-cases');

/** A page with the engine alone. The build fails if anything in it imports one of Node's modules. */
async function openEngine(context) {
  const entryPoints = [join(ROOT, 'engine/run-text.ts')];
  const { outputFiles } = await build({
    entryPoints,
    bundle: true,
    platform: 'browser',
    globalName: 'engine',
    write: false,
  });
  const page = await openPage(context, scenarioFile('<!doctype html><title>Engine</title>', 'page.html'));
  await page.addScriptTag({ content: outputFiles[0].text });
  return (text, files = {}) =>
    page.evaluate(
      ([scenario, contents]) => {
        const read = (source) => ({ source, bytes: new TextEncoder().encode(contents[source]) });
        return globalThis.engine.runText(scenario, { files: { read } }).summary.digest;
      },
      [text, files],
    );
}

test("in Chromium, the demo gives the command line's digest", async (context) => {
  const digestOf = await openEngine(context);
  const { digest } = await oneProcessSummary('demo');
  expect(await digestOf(readFileSync(join(ROOT, 'scenarios/demo.yaml'), 'utf8'))).toBe(digest);
});

test('in Chromium, each digest case without video gives its stored digest', async (context) => {
  const digestOf = await openEngine(context);
  const files = Object.fromEntries(filesUnder(FOLDER).map((name) => [name, readFileSync(join(FOLDER, name), 'utf8')]));
  const stored = readdirSync(join(FOLDER, 'digests'));
  expect(stored.length).toBeGreaterThan(10);
  for (const file of stored) {
    const name = basename(file, '.txt');
    expect.soft(await digestOf(files[`${name}.yaml`], files), name).toBe(files[`digests/${file}`].trim());
  }
});
