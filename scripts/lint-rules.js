import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';

const ROOT = resolve(import.meta.dirname, '..');

/** A folder may import from itself and from those after it. */
const LAYERS = [
  'cli',
  'deployment',
  'experiments',
  'web',
  'runtime',
  'media',
  'engine',
  'results',
  'scenario',
  'services',
  'protocols',
  'transport',
  'core',
];
/** These work on a run's network and records alone, so they pass over some folders below them. */
const PASSED_OVER = { results: ['scenario', 'services', 'protocols', 'transport'], web: ['scenario'] };
const FIRST_WITHOUT_IO = LAYERS.indexOf('services');
const PURE_PACKAGES = /^(xstate|zod)(\/|$)/;

const layerOf = (path) => LAYERS.indexOf(relative(ROOT, path).split(sep)[0]);

const importsPointDown = {
  create(context) {
    const layer = layerOf(context.filename);
    const check = ({ source }) => {
      const target = source?.value;
      if (layer < 0 || typeof target !== 'string') return;
      if (!target.startsWith('.')) {
        if (layer < FIRST_WITHOUT_IO || PURE_PACKAGES.test(target)) return;
        return context.report({
          node: source,
          message: `${LAYERS[layer]}/ does no I/O: it imports only xstate and zod`,
        });
      }
      const path = resolve(dirname(context.filename), target);
      if (PASSED_OVER[LAYERS[layer]]?.includes(LAYERS[layerOf(path)])) {
        const message = `${LAYERS[layer]}/ does not import from ${LAYERS[layerOf(path)]}/: pass it in, or move it to core/`;
        return context.report({ node: source, message });
      }
      if (layerOf(path) >= layer || path === resolve(ROOT, 'package.json')) return;
      context.report({ node: source, message: `imports point down only: ${LAYERS.join(' > ')}` });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};

/** These run in a browser too. */
const PORTABLE_PACKAGES = /^(xstate|zod|yaml|dequal|fastest-levenshtein|@noble\/hashes)(\/|$)/;
const NODE_GLOBALS = ['Buffer', 'process'];

/** What a file loads when it runs, so without the imports of types alone. */
function importsOf(path) {
  const text = existsSync(path) ? readFileSync(path, 'utf8') : '';
  const found = text.matchAll(/^(?:import|export) (?!type )(?:[^;']*? from )?'([^']+)'|\bimport\('([^']+)'\)/gm);
  return Array.from(found, ([, fixed, dynamic]) => fixed ?? dynamic);
}

/** `files`, and all that they load. */
function loadedBy(files) {
  const loaded = new Set(files);
  for (const path of loaded) {
    for (const target of importsOf(path)) if (target.startsWith('.')) loaded.add(resolve(dirname(path), target));
  }
  return loaded;
}

const isHostPackage = (target) => !target.startsWith('.') && !PORTABLE_PACKAGES.test(target);
let engineFiles;

const engineWithoutIo = {
  create(context) {
    engineFiles ??= loadedBy(readdirSync(resolve(ROOT, 'engine')).map((name) => resolve(ROOT, 'engine', name)));
    if (!engineFiles.has(context.filename)) return {};
    const refuse = (node, what) =>
      context.report({
        node,
        message: `the engine loads this file and runs in a browser, which lacks ${what}; let the host pass it in`,
      });
    const check = ({ source, importKind, exportKind }) => {
      const target = source?.value;
      if (typeof target !== 'string' || (importKind ?? exportKind) === 'type') return;
      // Also where the file is brought in, since that may be the line to mend.
      const next = target.startsWith('.') ? importsOf(resolve(dirname(context.filename), target)) : [target];
      const lacking = next.find(isHostPackage);
      if (lacking !== undefined) refuse(source, lacking);
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
      MemberExpression: ({ object }) => NODE_GLOBALS.includes(object.name) && refuse(object, object.name),
    };
  },
};

/** Node 20 and 24 agree on these to the last bit. They do not on `pow`, and the rest are untried. */
const PORTABLE_MATH = new Set(
  'abs ceil clz32 exp expm1 floor fround imul log log1p max min round sign sqrt trunc E LN2 LN10 PI SQRT2'.split(' '),
);

const portableArithmetic = {
  create(context) {
    const refuse = (node, what) =>
      context.report({ node, message: `${what} can differ between runs or engines; multiply, or use exp and log` });
    const checkOperator = (node) => node.operator.startsWith('**') && refuse(node, '**');
    return {
      BinaryExpression: checkOperator,
      AssignmentExpression: checkOperator,
      MemberExpression(node) {
        if (node.object.name === 'Math' && !PORTABLE_MATH.has(node.property.name))
          refuse(node, `Math.${node.property.name}`);
      },
    };
  },
};

export default {
  meta: { name: 'layercast' },
  rules: {
    'imports-point-down': importsPointDown,
    'engine-without-io': engineWithoutIo,
    'portable-arithmetic': portableArithmetic,
  },
};
