import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { needProgram } from './programs.ts';
import { PATIENCE } from './waiting.ts';

const OWN_ADDRESS = /^(file:|data:|blob:|http:\/\/(127\.0\.0\.1|localhost):)/;
/** Chromium looks up names by itself too, where no route can stop it. */
const NO_LOOKUPS = '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost';

let browser;
afterAll(async () => (await browser)?.close());

/**
 * Opens a file or a loopback address in Chromium. Requests to anywhere else are blocked, and the test fails if the
 * page made one, or wrote an error or a warning to its console. `prepare` gets the page before it loads.
 */
export async function openPage(context, address, { prepare, ...options } = {}) {
  const executablePath = needProgram(context, 'chromium');
  browser ??= chromium.launch({ executablePath, args: [NO_LOOKUPS] });
  const viewport = { width: 1280, height: 900 };
  const page = await (await browser).newPage({ viewport, reducedMotion: 'reduce', ...options });
  const problems = [];
  page.setDefaultTimeout(PATIENCE);
  page.on('console', (message) => ['error', 'warning'].includes(message.type()) && problems.push(message.text()));
  page.on('pageerror', (error) => problems.push(error.stack));
  await page.route(
    (url) => !OWN_ADDRESS.test(url.href),
    (route) => {
      problems.push(`outside request: ${route.request().url()}`);
      return route.abort();
    },
  );
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  await prepare?.(page);
  await page.goto(address.startsWith('http') ? address : pathToFileURL(address).href);
  return page;
}

/** Moves the page's cursor with its slider. */
export function scrubTo(page, seconds) {
  return page.getByRole('slider', { name: 'Time' }).fill(String(seconds));
}

/** The paths of the innermost states that are lit in the statechart. */
export function litStates(page) {
  return page
    .locator('.state.leaf[aria-current=true]')
    .evaluateAll((states) => states.map(({ dataset }) => dataset.state));
}

/** What a chart's legend reads out at the cursor, by the chart's full title. */
export async function readings(page, title) {
  const texts = await page.getByRole('figure', { name: title, exact: true }).locator('.reading').allTextContents();
  return texts.map((text) => text.replace('\u00a0', ' '));
}
