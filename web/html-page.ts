import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../scenario/package-root.ts';

const ICON =
  "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 18 18'%3E" +
  "%3Cpath fill='%233b7df0' d='M0 13h18v4H0zM5 7h13v4H5zM10 1h8v4h-8z'/%3E%3C/svg%3E";

/** The page can load nothing from anywhere else. Only the live view calls its own server. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:";

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** One self-contained file. Its script draws `data`, which is base64, or else asks the live server. */
export function htmlPage(title: string, data?: string): string {
  const built = (extension: string): string =>
    readFileSync(join(packageRoot(), `dist/page/report${extension}`), 'utf8');
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}${data === undefined ? "; connect-src 'self'" : ''}">
<title>${escapeHtml(title)} · Layercast</title>
<link rel="icon" href="${ICON}">
<style>${built('.css')}</style>
<div id="app"></div>
<noscript>This page draws its charts with JavaScript. The figures are also in the JSON and CSV files beside it.</noscript>
<script id="data" type="text/plain">${data ?? ''}</script>
<script>${built('.js')}</script>
</html>
`;
}
