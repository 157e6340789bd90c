// Puts the table of claims from a reproduction's folder into the docs: `node scripts/update-claims.js DIR [PAGE]`.
import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';

const BLOCK = /^(<!-- claims -->\n).*^(<!-- \/claims -->)$/ms;

function timingText({ wallSeconds, jobs, node }) {
  const time = `${Math.floor(wallSeconds / 60)} min ${wallSeconds % 60} s`;
  return `It took ${time} on ${jobs} ${jobs === 1 ? 'core' : 'cores'}, Node ${node.split('.')[0]}.`;
}

/**
 * The manual's shorter form, with one table for each paper. It leaves out the experiments' settings and the papers' own
 * words, and keeps each reason beside its claim.
 */
function shorten(claims) {
  const [head, ...papers] = claims.trim().split(/\n\n(?=## )/);
  const heading = '| Source | Claim | Measured | Accepted | Ours | Verdict |\n| --- | --- | --- | --- | --- | --- |';
  const tables = papers.map((paper) => {
    const [citation, ...experiments] = paper.split('\n\n### ');
    return `${citation}\n\n${[heading, ...experiments.flatMap(rowsOf)].join('\n')}`;
  });
  return `${[head, ...tables].join('\n\n')}\n`;
}

function rowsOf(experiment) {
  const [title, ...lines] = experiment.split('\n');
  const reasons = lines.map((line) => /^- (?:Rows? ([\d, ]+): )?(.*)/.exec(line)).filter(Boolean);
  const reasonFor = (row) => reasons.find(([, rows]) => rows?.split(', ').includes(String(row)) ?? true)?.[2];
  const rows = lines.filter((line) => line.startsWith('| ')).slice(2);
  return rows.map((line, index) => {
    const [claim, , ...rest] = line.slice(2, -2).split(' | ');
    const source = index === 0 ? /\(([^(]*)\)$/.exec(title)[1] : '';
    const reason = reasonFor(index + 1);
    return `| ${[source, claim, ...rest].join(' | ')}${reason ? `. ${reason}` : ''} |`;
  });
}

function update(folder, page = resolve(import.meta.dirname, '../docs/reproduction.md')) {
  if (folder === undefined) throw new Error('name the folder that `layercast reproduce` wrote');
  const claims = readFileSync(join(folder, 'claims.md'), 'utf8');
  const untested = /^Not tested: .*/m.exec(claims);
  if (untested) throw new Error(`${folder} is not a whole reproduction. ${untested[0]}`);
  const text = readFileSync(page, 'utf8');
  if (!BLOCK.test(text)) throw new Error(`${page} needs a line <!-- claims --> and a line <!-- /claims --> after it`);

  const { timing } = JSON.parse(readFileSync(join(folder, 'reproduction.json'), 'utf8'));
  const timed = timing ? shorten(claims).replace('\n', ` ${timingText(timing)}\n`) : shorten(claims);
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
