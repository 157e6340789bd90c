// A scenario's digest changes only with a corrected result. `npm test -- stored-digests --update` records such a change.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { ROOT } from '../support/cli.ts';
import { simulateNetwork } from '../support/simulate.ts';

const FOLDER = join(ROOT, 'test/digest-cases');
// The packets of a video depend on the release of ffmpeg.
const cases = readdirSync(FOLDER).filter((name) => name.endsWith('.yaml') && !name.startsWith('video-'));

test.each(cases)('%s gives its stored digest', async (name) => {
  const { summary } = simulateNetwork(loadScenario(join(FOLDER, name)).network);
  await expect(`${summary.digest}\n`).toMatchFileSnapshot(join(FOLDER, 'digests', name.replace('.yaml', '.txt')));
});
