// Draws the statecharts in the docs from the real machines: `npm run docs`, or `npm run docs -- PAGE…` for some pages.
// With --check it changes nothing, and fails if a page is stale.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { importSource } from './import-source.js';

const ROOT = resolve(import.meta.dirname, '..');
const OPENING = /^<!-- statechart\b.*$/gm;
const BLOCK = /^(<!-- statechart (\S+) (\S+) -->)\n(?:(?!<!-- statechart\b).*\n)*?(<!-- \/statechart -->)$/gm;

const { BUILT_IN_PROTOCOLS, toMermaid } = await importSource('protocols/registry.ts', 'web/statechart/to-mermaid.ts');

function withStatecharts(text) {
  if (text.match(OPENING)?.length !== text.match(BLOCK)?.length) {
    throw new Error('each line <!-- statechart PROTOCOL SIDE --> needs a line <!-- /statechart --> after it');
  }
  return text.replace(BLOCK, (_, opening, name, side, closing) => {
    const machine = BUILT_IN_PROTOCOLS.find((protocol) => protocol.name === name)?.machines?.[side];
    if (machine === undefined) throw new Error(`"${name}" has no ${side} machine in protocols/registry.ts`);
    return `${opening}\n\`\`\`mermaid\n${toMermaid(machine)}\`\`\`\n${closing}`;
  });
}

function update(page, onlyCheck) {
  const text = readFileSync(page, 'utf8');
  const fresh = withStatecharts(text);
  if (fresh === text) return;
  if (onlyCheck) throw new Error('its statechart is stale; run `npm run docs`');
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
