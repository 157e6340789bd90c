// Bundles the code and the styles that reports carry inside them.
import { build } from 'esbuild';

const ENTRY_POINTS = [
  { out: 'report', in: 'web/page/main.tsx' },
  { out: 'report', in: 'web/page/styles/report.css' },
];

export function buildPage() {
  return build({
    entryPoints: ENTRY_POINTS,
    outdir: 'dist/page',
    bundle: true,
    minify: true,
    format: 'iife',
    target: 'es2023',
    // The licences ask that their notices travel with each copy, and a report is one.
    banner: { js: '/*! Includes Preact and dagre (MIT), and modules of D3 (ISC). */' },
    legalComments: 'none',
    metafile: true,
  });
}
