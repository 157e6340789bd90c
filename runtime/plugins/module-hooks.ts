// Node's module hooks for plug-ins. They run from dist/plugin-hooks.js: on a thread of their own before Node 26, and
// since then on the importer's, where they may not wait.
import { existsSync, readFileSync } from 'node:fs';
import type { LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { toJavaScript } from './strip-types.ts';
import { LOAD_KEY, SOURCES_SCHEME } from './load-urls.ts';

/** A plug-in gets Layercast's own copies, so every machine runs it with the same versions. */
const LENT_PACKAGES = /^(xstate|zod)(\/|$)/;
const RELATIVE = /^\.\.?\//;
const ABSOLUTE = /^(file:|\/)/;
const OWN_FOLDER = new URL('..', import.meta.url).href;

/** The files read so far, for each load. */
const sources = new Map<string, string[]>();

function loadOf(url: string | undefined): string | null {
  return url?.startsWith('file:') ? new URL(url).searchParams.get(LOAD_KEY) : null;
}

/** A package is not, even if it is named by its full path. */
function isPartOfPlugin(specifier: string, parent: string): boolean {
  if (!ABSOLUTE.test(specifier)) return RELATIVE.test(specifier);
  const { href } = new URL(specifier, parent);
  return href.startsWith(new URL('.', parent).href) && !href.startsWith(OWN_FOLDER) && !href.includes('/node_modules/');
}

/** TypeScript lets `./rates.js` and `./rates` stand for rates.ts. */
function findFile(url: URL): URL {
  const spellings = [url.href, url.href.replace(/\.(m?)js$/, '.$1ts'), `${url.href}.ts`, `${url.href}.js`];
  return new URL(spellings.find((href) => existsSync(new URL(href))) ?? url);
}

export const resolve: ResolveHook = (specifier, context, next) => {
  if (specifier.startsWith(SOURCES_SCHEME)) return { url: specifier, shortCircuit: true };
  const loadId = loadOf(context.parentURL);
  // Node 26 passes `require` through the hooks too.
  if (loadId === null || [...context.conditions].includes('require')) return next(specifier, context);
  if (specifier === 'layercast') return next('./index.js', { ...context, parentURL: import.meta.url });
  if (LENT_PACKAGES.test(specifier)) return next(specifier, { ...context, parentURL: import.meta.url });
  if (!isPartOfPlugin(specifier, context.parentURL as string)) return next(specifier, context);
  const url = findFile(new URL(specifier, context.parentURL));
  url.searchParams.set(LOAD_KEY, loadId);
  return next(url.href, context);
};

export const load: LoadHook = (url, context, next) => {
  if (url.startsWith(SOURCES_SCHEME)) {
    const files = sources.get(new URL(url).pathname) ?? [];
    return { format: 'module', source: `export default ${JSON.stringify(files)}`, shortCircuit: true };
  }
  const loadId = loadOf(url);
  if (loadId === null) return next(url, context);
  const path = fileURLToPath(url);
  sources.set(loadId, [...(sources.get(loadId) ?? []), path]);
  if (!/\.m?[jt]s$/.test(path)) return next(url, context);
  const text = readFileSync(path, 'utf8');
  // Whatever a package.json above it says, a plug-in is an ES module.
  return { format: 'module', source: path.endsWith('ts') ? toJavaScript(text, path) : text, shortCircuit: true };
};
