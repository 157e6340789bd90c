import { builtFile } from './built-file.ts';
import { FAVICON } from './logo.ts';
import { Markup, markup } from './markup.ts';

/** The page can load nothing from anywhere else. Only the live view calls its own server. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:";

/** One self-contained file. Its script draws `data`, which is base64, or else asks the live server. */
export function htmlPage(title: string, data?: string): string {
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
<script id="data" type="text/plain">${new Markup(data ?? '')}</script>
<script>${builtFile('report.js')}</script>
</html>
`.text;
}
