import { expect, test, vi } from 'vitest';
import { readSummary } from '../../experiments/run/read-summary.ts';
import { runScenario } from '../../experiments/run/run-scenario.ts';
import { scratchFolder } from '../support/cli.ts';

vi.mock('../../web/report.ts', () => ({
  renderReport() {
    throw new Error('too large');
  },
}));

test('a report that cannot be drawn does not cost the other results', async () => {
  const out = scratchFolder();
  await expect(runScenario('demo', { out, set: { duration: '2s' } })).rejects.toThrow(
    'cannot draw the report: too large',
  );
  expect(await readSummary(out)).toMatchObject({ complete: true, duration: 2 });
});
