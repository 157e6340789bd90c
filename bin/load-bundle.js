// Loads dist/bundle.js with the code that V8 compiled for it in an earlier run, which Node 20 does for no module.
import { createRequire } from 'node:module';

// Importing one of Node's own modules loads all of its parts, and requiring it does not.
const require = createRequire(import.meta.url);
const { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { fileURLToPath } = require('node:url');
const { Script } = require('node:vm');
const { crc32 } = require('node:zlib');

const url = new URL('../dist/bundle.js', import.meta.url).href;
const filename = fileURLToPath(url);
const CACHE = join(dirname(filename), 'code-cache', `${process.version}-${process.arch}`);
const CHECKSUM_BYTES = 4;

const source = readFileSync(filename);
/** V8 notices another version or other flags, but neither a damaged cache nor other source of the same length. */
const checksum = (code) => crc32(code, crc32(source));

function readCache() {
  try {
    const file = readFileSync(CACHE);
    const code = file.subarray(CHECKSUM_BYTES);
    return file.readUInt32LE() === checksum(code) ? code : undefined;
  } catch {
    return undefined;
  }
}

const cachedData = readCache();
const script = new Script(source.toString('latin1'), { filename, cachedData });

/** Keeps all that has been compiled so far, unless the cache was good. An installation that is read-only goes without. */
export function keepCompiledCode() {
  if (cachedData !== undefined && !script.cachedDataRejected) return;
  const draft = `${CACHE}.${process.pid}`;
  try {
    mkdirSync(dirname(CACHE), { recursive: true });
    writeFileSync(draft, '');
  } catch {
    return;
  }
  try {
    const code = script.createCachedData();
    const head = Buffer.alloc(CHECKSUM_BYTES);
    head.writeUInt32LE(checksum(code));
    writeFileSync(draft, Buffer.concat([head, code]));
    renameSync(draft, CACHE);
  } catch {
    rmSync(draft, { force: true });
  }
}

/** By name, a function that loads an entry point and gives its exports. */
export const entries = script.runInThisContext()(require, { url, dirname: dirname(filename) }, (name) => import(name));
