// Puts the table of claims from a reproduction's folder into the docs: `node scripts/update-claims.js DIR [PAGE]`.
import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';

const BLOCK = /^(<!-- claims -->\n).*^(<!-- \/claims -->)$/ms;

function timingText({ wallSeconds, jobs, node }) {
  const time = `${Math.floor(wallSeconds / 60)} min ${wallSeconds % 60} s`;
  return `It took ${time} on ${jobs} ${jobs === 1 ? 'core' : 'cores'}, Node ${node.split('.')[0]}.`;
}

function update(folder, page = resolve(import.meta.dirname, '../docs/reproduction.md')) {
  if (folder === undefined) throw new Error('name the folder that `layercast reproduce` wrote');
  const claims = readFileSync(join(folder, 'claims.md'), 'utf8');
  const untested = /^Not tested: .*/m.exec(claims);
  if (untested) throw new Error(`${folder} is not a whole reproduction. ${untested[0]}`);
  const text = readFileSync(page, 'utf8');
  if (!BLOCK.test(text)) throw new Error(`${page} needs a line <!-- claims --> and a line <!-- /claims --> after it`);

  const { timing } = JSON.parse(readFileSync(join(folder, 'reproduction.json'), 'utf8'));
  const timed = timing ? claims.replace('\n', ` ${timingText(timing)}\n`) : claims;
  writeFileSync(
    page,
    text.replace(BLOCK, (_, opening, closing) => `${opening}\n${timed}\n${closing}`),
  );
  console.log(`Updated ${relative('.', page)}`);
}

try {
  update(...process.argv.slice(2));
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
