import type { Results } from '../results/results.ts';
import { packResults } from './data/pack-results.ts';
import { htmlPage } from './html-page.ts';

/** report.html: one file that holds its data, code and styles, and works offline. */
export function renderReport(results: Results): string {
  return htmlPage(results.network.name, packResults(results));
}
