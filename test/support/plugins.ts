import { scenarioFile, scratchFolder } from './cli.ts';

/** A scratch folder, outside the checkout, with these files. */
export function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) scenarioFile(content, name, folder);
  return folder;
}

/** The line of `tickerPlugin` that holds `onData`. */
export const ON_DATA_LINE = 13;

/** A plug-in whose sender sends a packet every 100 ms, from 100 ms on. `onData` is the receiver's code for each. */
export const tickerPlugin = (onData = '') => `import { defineProtocol, MILLISECOND } from 'layercast';
import * as z from 'zod';
export default defineProtocol({
  name: 'ticker', description: 'Ticks', delivery: 'multicast',
  params: z.object({ mode: z.string().default('calm') }),
  sender(host) {
    const timer = host.timer(() => (host.sendData(1, 1000), timer.start(100 * MILLISECOND)));
    timer.start(100 * MILLISECOND);
    return {};
  },
  receiver(host, { mode }) {
    host.join(1);
    return { onData(packet) { ${onData} } };
  },
});
`;

/** A packet takes 1 ms to send and 9 ms to cross. */
export const TICKER_SCENARIO = {
  duration: '2s',
  hosts: ['source', 'viewer'],
  links: [{ from: 'source', to: 'viewer', bandwidth: '8Mbps', delay: '9ms' }],
  sessions: [{ name: 'ticks', protocol: 'ticker', sender: 'source', receivers: ['viewer'] }],
};
