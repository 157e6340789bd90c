import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';

const ROOT = resolve(import.meta.dirname, '..');
let made = 0;

/** Imports TypeScript files of this project, named from its root, as one module. Node 20 cannot do that itself. */
export async function importSource(...paths) {
  const outfile = resolve(ROOT, `node_modules/.cache/layercast/${process.pid}-${made++}.mjs`);
  const contents = paths.map((path) => `export * from ${JSON.stringify(`./${path}`)};`).join('\n');
  buildSync({
    stdin: { contents, resolveDir: ROOT },
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
  });
  try {
    return await import(pathToFileURL(outfile).href);
  } finally {
    rmSync(outfile);
  }
}
