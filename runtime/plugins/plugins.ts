import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import nodeModule from 'node:module';
import { basename, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fileErrorText, InputError } from '../../core/errors.ts';
import type { AnyProtocol } from '../../core/protocol.ts';
import { sha256 } from '../../results/sha256.ts';
import { loadProblem } from './failure.ts';
import { admitProtocols, exportedProtocols } from './admit-protocols.ts';
import { LOAD_KEY, SOURCES_SCHEME } from './load-urls.ts';
import { RuleMonitor } from './rule-monitor.ts';

export interface Plugins {
  readonly protocols: readonly AnyProtocol[];
  /** Of the sources' contents, wherever they lie and in any order. It is '' without plug-ins. */
  readonly digest: string;
  /** The plug-ins, as absolute paths. */
  readonly files: readonly string[];
  /** Those, and every file that they import by a relative path. */
  readonly sources: readonly string[];
}

export const NO_PLUGINS: Plugins = { protocols: [], digest: '', files: [], sources: [] };

let hooksRegistered: Promise<void> | undefined;

/** Node 26 deprecates `register`. Node 20 has nothing else. */
async function registerHooks(): Promise<void> {
  const { href } = new URL('./plugin-hooks.js', import.meta.url);
  if (Number.parseInt(process.versions.node) < 26) return nodeModule.register(href);
  const { resolve: resolveHook, load } = (await import(href)) as Record<string, unknown>;
  (nodeModule as unknown as { registerHooks(hooks: object): void }).registerHooks({ resolve: resolveHook, load });
}

/** Runs users' plug-in files and checks the protocols that they export. A mistake in one is an InputError. */
export async function loadPlugins(named: readonly string[] = []): Promise<Plugins> {
  const files = new Map(named.map((file) => [resolve(file), file]));
  if (files.size === 0) return NO_PLUGINS;
  await (hooksRegistered ??= registerHooks());

  const loadId = randomUUID();
  const protocols: AnyProtocol[] = [];
  for (const source of files.values()) {
    const monitor = new RuleMonitor(`plug-in ${basename(source)}, as it loads,`);
    const exports = await monitor.load(loadId, () => importPlugin(source, loadId));
    protocols.push(...admitProtocols(exportedProtocols(exports, source), source, protocols, monitor.lapses));
  }
  const sources = await sourcesOf(loadId);
  const hashes = sources.map((path) => sha256(readFileSync(path))).sort();
  return { protocols, digest: sha256(hashes.join()).slice(0, 16), files: [...files.keys()], sources };
}

async function sourcesOf(loadId: string): Promise<string[]> {
  // A module is evaluated once for each URL, and the list grows.
  const list = (await import(`${SOURCES_SCHEME}${loadId}#${randomUUID()}`)) as { default: string[] };
  return list.default.toSorted();
}

async function importPlugin(source: string, loadId: string): Promise<Record<string, unknown>> {
  const refuse = (message: string): InputError => new InputError([{ source, message }]);
  const stats = await stat(source).catch((error: NodeJS.ErrnoException) => {
    throw refuse(error.code === 'ENOENT' ? 'there is no such plug-in file' : `cannot read it: ${fileErrorText(error)}`);
  });
  if (!stats.isFile() || !/\.m?[jt]s$/.test(source)) throw refuse('a plug-in is a .js, .mjs, .ts or .mts file');
  try {
    return await import(`${pathToFileURL(source)}?${LOAD_KEY}=${loadId}`);
  } catch (error) {
    throw new InputError([loadProblem(error, source, await sourcesOf(loadId))]);
  }
}
