import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scenarioFile, scratchFolder } from './cli.ts';

/** Text that a shell, YAML, Compose or Kubernetes would each like to interpret. */
const AWKWARD = `a "b" 'c' $HOME $(PATH) \${USER} é: {x}`;

const PLUGIN = `
import { defineProtocol } from 'layercast';
import * as z from 'zod';
import { GAP } from '../shared/gap.js';

export default defineProtocol({
  name: 'ticker',
  description: 'Sends a packet at fixed intervals',
  delivery: 'unicast',
  params: z.object({}),
  sender(host) {
    const timer = host.timer(() => {
      host.sendData(1, 1000);
      timer.start(GAP);
    });
    timer.start(GAP);
    return {};
  },
  receiver: () => ({}),
});
`;

function videoSession(ffmpeg, folder) {
  const clip = `${AWKWARD}.avi`;
  execFileSync(ffmpeg, ['-loglevel', 'error', '-f', 'lavfi', '-i', 'testsrc=s=64x48:r=10:d=1', join(folder, clip)]);
  return {
    name: 'film',
    protocol: 'cbr',
    sender: 'source',
    receivers: ['viewer'],
    params: { rate: '100kbps' },
    video: { clip, playoutDelay: '500ms' },
  };
}

/**
 * A scenario with a trace, a two-file plug-in and, given the path of ffmpeg, a clip, all awkwardly named. Gives the
 * arguments that load it.
 */
export function awkwardScenario({ traceLines = 50, ffmpeg } = {}) {
  const folder = scratchFolder();
  for (const name of ['shared', AWKWARD]) mkdirSync(join(folder, name));
  const plugin = join(folder, AWKWARD, `${AWKWARD}.js`);
  writeFileSync(plugin, PLUGIN);
  writeFileSync(join(folder, 'shared/gap.js'), 'export const GAP = 5_000_000;\n');
  const trace = Array.from({ length: traceLines }, (_, line) => 10 * (line + 1) + (line % 7));
  writeFileSync(join(folder, `${AWKWARD}.down`), trace.join('\n'));
  const scenario = {
    name: AWKWARD,
    duration: '2s',
    routers: ['west', 'east'],
    hosts: ['source', 'viewer'],
    links: [
      { from: 'source', to: 'west', bandwidth: '10Mbps', delay: '10ms' },
      { from: 'west', to: 'east', bandwidth: '10Mbps', delay: '10ms', trace: `${AWKWARD}.down` },
      { from: 'east', to: 'viewer', bandwidth: '10Mbps', delay: '10ms', loss: { type: 'bernoulli', rate: '5%' } },
    ],
    sessions: [
      { protocol: 'ticker', sender: 'source', receivers: ['viewer'] },
      ...(ffmpeg ? [videoSession(ffmpeg, folder)] : []),
    ],
  };
  return [scenarioFile(scenario, 'scenario.json', folder), '--plugin', plugin];
}
