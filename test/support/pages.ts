// For tests of pages, which share their results within a file.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { layercast, scratchFolder } from './cli.ts';
import { needProgram } from './programs.ts';

export const PHONE = { viewport: { width: 390, height: 800 } };

/** A folder for the whole file, and `results(name, args)`, which runs a command once and gives its `--out`. */
export function sharedResults() {
  const cwd = mkdtempSync(join(tmpdir(), "layercast it's-"));
  afterAll(() => rmSync(cwd, { recursive: true, force: true }));
  const made = new Map();
  async function results(name, args) {
    if (!made.has(name)) made.set(name, layercast([...args, '--out', name], { cwd }));
    const { status, stderr } = await made.get(name);
    expect([0, 3], stderr).toContain(status);
    return join(cwd, name);
  }
  return { cwd, results };
}

const plain = (text) => text.replace(/\s+/g, ' ').trim();

/** As a reader sees it, with plain spaces. */
export const textOf = async (locator) => plain(await locator.innerText());
export const textsOf = async (locator) => (await locator.allInnerTexts()).map(plain);

/** Saves a figure by its button, and gives the file's path and its texts. */
export async function saveFigure(page, title) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page
      .getByRole('button', { name: `Save as SVG: ${title}` })
      .first()
      .click(),
  ]);
  const file = join(scratchFolder(), 'figure.svg');
  await download.saveAs(file);
  return { file, svg: readFileSync(file, 'utf8'), texts: textsInSvg(file) };
}

export function textsInSvg(file) {
  const texts = readFileSync(file, 'utf8').matchAll(/<text\b[^>]*>(.*?)<\/text>/gs);
  return Array.from(texts, ([, text]) =>
    plain(
      text
        .replace(/<[^>]*>/g, '')
        .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
        .replace(/&(lt|gt|amp);/g, (_, name) => ({ lt: '<', gt: '>', amp: '&' })[name]),
    ),
  );
}

/** Converts an SVG file as a paper's build would. Every text must be in the PDF, and within its page. */
export function expectWholeInPdf(context, file) {
  const pdf = join(scratchFolder(), 'figure.pdf');
  execFileSync(needProgram(context, 'rsvg-convert'), ['--format', 'pdf', '--output', pdf, file]);
  const read = (...flags) =>
    execFileSync(needProgram(context, 'pdftotext'), [...flags, pdf, '-'], { encoding: 'utf8' });
  const squeezed = (text) => text.normalize('NFKC').replace(/[\s-]/g, '');
  const found = squeezed(read('-raw'));
  for (const text of textsInSvg(file)) expect(found, file).toContain(squeezed(text));
  const boxes = read('-bbox');
  const [width, height] = /<page width="(.*?)" height="(.*?)"/.exec(boxes).slice(1).map(Number);
  for (const [word, ...sides] of boxes.matchAll(/<word xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)".*/g)) {
    const [left, top, right, bottom] = sides.map(Number);
    expect(left >= 0 && top >= 0 && right <= width && bottom <= height, `${file}: ${word}`).toBe(true);
  }
}
