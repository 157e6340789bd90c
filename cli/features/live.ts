import { join } from 'node:path';
import { InputError, messageOf } from '../../core/errors.ts';
import { REPORT_FILE } from '../../results/run-folder.ts';
import { say } from '../messages.ts';
import type { RunFeature } from '../run-feature.ts';
import { readPort } from './read-port.ts';

interface LiveFlags {
  readonly live?: boolean;
  readonly livePort?: number;
  readonly liveHost?: string;
  readonly livePaused?: boolean;
}

const LOOPBACK = /^(localhost|127\.[\d.]+|::1)$/i;

export const liveFeature: RunFeature = {
  addFlags(command) {
    command
      .option('--live', 'watch the run in a browser; it goes in real time unless --speed says otherwise')
      .option('--live-port <port>', "the live view's port (default: a free one)", readPort)
      .option('--live-host <address>', 'the address that it listens on (default: 127.0.0.1)')
      .option('--live-paused', 'wait at time 0 until the run is resumed in the live view');
  },

  async attach({ flags, scenario }) {
    const { live, livePort, liveHost, livePaused } = flags as LiveFlags;
    if (!live) {
      if ((livePort ?? liveHost ?? livePaused) === undefined) return undefined;
      throw new InputError('--live-port, --live-host and --live-paused set up the live view; add --live');
    }
    // Node would take an empty address for every interface.
    if (liveHost === '') throw new InputError('--live-host is empty; name an address, such as 127.0.0.1');
    const address = { host: liveHost ?? '127.0.0.1', port: livePort ?? 0, flags: '--live-port or --live-host' };
    const { LiveServer } = await import('../../web/live/live-server.ts');
    let hasWarned = false;
    const server = new LiveServer(scenario.network, address, (error) => {
      if (!hasWarned) say(`warning: the live view missed an update: ${messageOf(error)}`);
      hasWarned = true;
    });
    say(`Live view  ${await server.listen()}`);
    if (!LOOPBACK.test(address.host))
      say(`Anyone who can reach that port on ${address.host} can watch and pause the run.`);
    return {
      speed: 1,
      paused: livePaused,
      begin: (run) => server.follow(run),
      startOver: (restart) => server.startOver(restart),
      handOver: () => server.handOver(),
      end: (results, folder) => server.finish(results, join(folder, REPORT_FILE)),
      close: () => server.close(),
    };
  },
};
