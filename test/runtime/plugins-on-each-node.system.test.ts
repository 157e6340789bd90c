import { expect, test } from 'vitest';
import { layercast } from '../support/cli.ts';
import { needNode, NODE_MAJORS } from '../support/conda-forge.ts';
import { folderWith, TICKER_SCENARIO, tickerPlugin } from '../support/plugins.ts';

const TOP = `import { createRequire } from 'node:module'; import { SIZE } from './size.js';
  const { times } = createRequire(import.meta.url)('./times.cjs');`;

test.for(NODE_MAJORS)(
  'on Node %i, a plug-in of TypeScript and CommonJS loads with no warning',
  async (major, context) => {
    const cwd = folderWith({
      'net.json': TICKER_SCENARIO,
      'main.ts': TOP + tickerPlugin().replace('sendData(1, 1000)', 'sendData(1, SIZE * times)'),
      'size.ts': 'export const SIZE: number = 100;',
      'times.cjs': 'exports.times = 5;',
    });
    const args = ['run', 'net.json', '--plugin', 'main.ts', '--json'];
    const { stdout, stderr } = await layercast(args, { cwd, node: needNode(context, major) });
    expect(stderr).not.toMatch(/warning/i);
    // 19 packets of 500 bytes arrive in the 2 s.
    expect(JSON.parse(stdout)).toMatchObject({ repeatable: true, receivers: [{ throughput: 38_000 }] });
  },
);
