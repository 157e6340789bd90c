// How large a report is, and how soon it can be used: node bench/report/open.js FOLDER/report.html
import { statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

const ROUNDS = 3;
const [file] = process.argv.slice(2);
if (file === undefined) throw new Error('name a report.html');

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
const processes = await browser.newBrowserCDPSession();

async function cpuSeconds() {
  const { processInfo } = await processes.send('SystemInfo.getProcessInfo');
  return processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
}

/** Until the page has drawn the result. */
async function timed(page, act) {
  const [wall, cpu] = [performance.now(), await cpuSeconds()];
  await act();
  await page.evaluate('new Promise((done) => requestAnimationFrame(() => setTimeout(done)))');
  return `${((performance.now() - wall) / 1000).toFixed(2)} s (${((await cpuSeconds()) - cpu).toFixed(2)} s of CPU)`;
}

console.log(`${(statSync(file).size / 1e6).toFixed(1)} MB`);
for (let round = 0; round < ROUNDS; round++) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  page.setDefaultTimeout(0);
  const opening = await timed(page, async () => {
    await page.goto(pathToFileURL(file).href);
    await page.locator('#links .trace').first().waitFor({ state: 'attached' });
  });
  const scrubbing = await timed(page, () => page.locator('.scrubber input').press('PageDown'));
  const picking = await timed(page, () => page.locator('select[aria-label=Receiver]').selectOption({ index: 1 }));
  console.log(`every chart drawn in ${opening}; a scrub ${scrubbing}; another receiver ${picking}`);
  await page.close();
}
await browser.close();
