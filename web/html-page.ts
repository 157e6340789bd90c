import { builtFile } from './built-file.ts';
import { FAVICON } from './logo.ts';
import { Markup, markup } from './markup.ts';
import type { Study } from './study/study.ts';

/** The page can load nothing from anywhere else. Only the live view calls its own server. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:";
/** More than any chart or table shows. The CSV files are exact. */
const STUDY_DIGITS = 7;

/** One self-contained file. Its script draws `data`, or else asks the live server. A run's data is base64. */
export function htmlPage(title: string, data?: string, kind: 'run' | 'study' = 'run'): string {
  const policy = data === undefined ? `${POLICY}; connect-src 'self'` : POLICY;
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${new Markup(policy)}">
<title>${title} · Layercast</title>
<link rel="icon" href="${FAVICON}">
<style>${builtFile('report.css')}</style>
<div id="app"></div>
<noscript>This page draws its charts with JavaScript. The figures are also in the JSON and CSV files beside it.</noscript>
<script id="data" type="text/plain" data-kind="${kind}">${new Markup(data ?? '')}</script>
<script>${builtFile('report.js')}</script>
</html>
`.text;
}

export function studyPage(study: Study): string {
  const json = JSON.stringify(study, (_, value: unknown) =>
    typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(STUDY_DIGITS)) : value,
  );
  // Without this one character, no name of a user's can be taken for markup.
  return htmlPage(study.title, json.replaceAll('<', '\\u003c'), 'study');
}
