// Writes the statecharts and the tables of figures in the docs: `npm run docs`, or `npm run docs -- PAGE…` for some pages.
// With --check it changes nothing, and fails if a page is stale.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { importSource } from './import-source.js';

const ROOT = resolve(import.meta.dirname, '..');
const OPENING = /^<!-- (statechart|figures)\b.*$/gm;
const BLOCK = /^(<!-- (statechart|figures) (.+) -->)\n(?:(?!<!-- \w).*\n)*?(<!-- \/\2 -->)$/gm;

const { BUILT_IN_PROTOCOLS, describeFigures, SUMMARY_FIGURES, toMermaid } = await importSource(
  'core/descriptor.ts',
  'core/summary-figures.ts',
  'protocols/registry.ts',
  'web/statechart/to-mermaid.ts',
);
const protocolNamed = (name) => BUILT_IN_PROTOCOLS.find((protocol) => protocol.name === name);

function statechart(name, side) {
  const machine = protocolNamed(name)?.machines?.[side];
  if (machine === undefined) throw new Error(`"${name}" has no ${side} machine in protocols/registry.ts`);
  return `\`\`\`mermaid\n${toMermaid(machine)}\`\`\`\n`;
}

/** Of a list of the summary, or of one side of a protocol. Figures with one meaning share a row. */
function figures(name, side) {
  const all = side === undefined ? SUMMARY_FIGURES[name] : describeFigures(protocolNamed(name)?.figureKinds?.[side]);
  const meanings = new Set(all?.flatMap(({ meaning }) => meaning ?? []));
  if (meanings.size === 0) throw new Error(`"${name}" describes no such figures`);
  const namesOf = (meaning) => all.flatMap((one) => (one.meaning === meaning ? `\`${one.name}\`` : []));
  const rows = [...meanings].map((meaning) => `| ${namesOf(meaning).join(', ')} | ${meaning} |\n`);
  return `| Figure | Meaning |\n| --- | --- |\n${rows.join('')}`;
}

function withBlocks(text) {
  if (text.match(OPENING)?.length !== text.match(BLOCK)?.length) {
    throw new Error(
      'each line <!-- statechart PROTOCOL SIDE --> needs a line <!-- /statechart --> after it, and so for figures',
    );
  }
  return text.replace(BLOCK, (_, opening, kind, words, closing) => {
    return `${opening}\n${{ statechart, figures }[kind](...words.split(' '))}${closing}`;
  });
}

function update(page, onlyCheck) {
  const text = readFileSync(page, 'utf8');
  const fresh = withBlocks(text);
  if (fresh === text) return;
  if (onlyCheck) throw new Error('its statechart or its table of figures is stale; run `npm run docs`');
  writeFileSync(page, fresh);
  console.log(`Updated ${relative('.', page)}`);
}

const { values, positionals } = parseArgs({ options: { check: { type: 'boolean' } }, allowPositionals: true });
const allPages = () =>
  [...readdirSync(ROOT), ...readdirSync(join(ROOT, 'docs'), { recursive: true }).map((entry) => join('docs', entry))]
    .filter((page) => page.endsWith('.md'))
    .map((page) => join(ROOT, page));

for (const page of positionals.length > 0 ? positionals : allPages()) {
  try {
    update(page, values.check);
  } catch (error) {
    console.error(`${relative('.', page)}: ${error.message}`);
    process.exitCode = 1;
  }
}
