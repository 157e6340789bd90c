// Builds dist/bundle.js, which bin/load-bundle.js runs, and a small module for each of its entry points.
import { writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { build } from 'esbuild';

/** Loaded only by the commands that need them, so they stay in node_modules. */
const EXTERNAL = /^(@nats-io\/.*|@statelyai\/inspect|fast-xml-parser|pino|ws)$/;

/** A script has no `import`. Each becomes a `require`, at the time when its module is first needed. */
const requireExternals = {
  name: 'require-externals',
  setup(builder) {
    builder.onResolve({ filter: /^[^.]/ }, ({ path, kind }) => {
      if (!isBuiltin(path) && !EXTERNAL.test(path)) return undefined;
      return kind === 'require-call' ? { path, external: true } : { path, namespace: 'external' };
    });
    builder.onLoad({ filter: /./, namespace: 'external' }, ({ path }) => ({
      contents: `module.exports = require('${path}');`,
    }));
  },
};

const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** `threads` gives, by name, the files that threads start from. */
export async function buildBundle(threads, options) {
  const loaders = Object.entries({ cli: 'cli/main.ts', ...threads }).map(
    ([name, file]) => `entries['${name}'] = () => import('./${file}');`,
  );
  const result = await build({
    ...options,
    stdin: { contents: `${loaders.join('\n')}\nentries.index = () => require('./index.ts');`, resolveDir: '.' },
    plugins: [requireExternals],
    define: { 'import.meta': 'importMeta' },
    banner: { js: "(function (require, importMeta, importModule) { 'use strict'; const entries = {};" },
    footer: { js: 'return entries; })' },
    write: false,
  });
  // What is left to import is plug-ins, and only a module can do that.
  const script = result.outputFiles[0].text.replaceAll('await import(', 'await importModule(');
  // ASCII is read sooner, and takes half the memory.
  writeFileSync('dist/bundle.js', script.replace(/[\u0080-\uffff]/g, escaped));

  const head = "import { entries } from '../bin/load-bundle.js';\n";
  for (const name of Object.keys(threads)) writeFileSync(`dist/${name}.js`, `${head}await entries['${name}']();\n`);
  const { entries } = await import('../bin/load-bundle.js');
  writeFileSync(
    'dist/index.js',
    `${head}export const { ${Object.keys(entries.index()).join(', ')} } = entries.index();\n`,
  );
  return result;
}
