// Every name that a user's program can rest on. Each release's surface.json in test/fixtures is what this gave for it.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Each key of a JSON schema, and each word that one takes, by its path. */
function keysOf(schema, whole, path = '', seen = []) {
  if (typeof schema !== 'object' || seen.includes(schema)) return [];
  const within = (inner, step = '') => keysOf(inner, whole, path + step, [...seen, schema]);
  const chosen = schema.if?.properties?.protocol;
  return [
    ...(schema.$ref ? within(schema.$ref.split('/').reduce((at, key) => (key === '#' ? at : at[key]), whole)) : []),
    ...[schema.enum ?? schema.const ?? []].flat().map((word) => `${path}=${word}`),
    ...Object.entries(schema.properties ?? {}).flatMap(([key, inner]) => [
      `${path}.${key}`,
      ...within(inner, `.${key}`),
    ]),
    ...[schema.items, schema.anyOf, schema.oneOf, schema.allOf].flat().flatMap((inner) => within(inner)),
    ...within(schema.then, chosen ? `[${chosen.const ?? chosen.enum}]` : ''),
  ];
}

/** Of a built checkout. */
export function surfaceOf(root) {
  const read = (file) => readFileSync(join(root, file), 'utf8');
  const help = (...command) => execFileSync(process.execPath, [join(root, 'bin/layercast.js'), ...command, '--help']);
  const commands = String(help()).match(/(?<=^ {2})\w+(?= \[options\])/gm);
  const flagsOf = (command) => String(help(command)).match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm);
  const schema = JSON.parse(read('scenario.schema.json'));
  const exported = read('index.ts').matchAll(/^export (?:async function (\w+)|(?:type )?\{([^}]*)\})/gm);
  return {
    flags: commands.flatMap((command) => flagsOf(command).map((flag) => `${command} ${flag}`)),
    exports: [...exported].flatMap(([, one, many]) => one ?? many.match(/\w+/g)),
    entries: Object.keys(JSON.parse(read('package.json')).exports),
    keys: [...new Set(keysOf(schema, schema))],
    bundled: readdirSync(join(root, 'scenarios'), { recursive: true }),
  };
}
