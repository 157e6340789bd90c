import { randomInt } from 'node:crypto';
import type { Logger } from 'pino';
import type { RunError } from '../../../core/errors.ts';
import type { Shards } from '../../../scenario/placement.ts';
import type { Plugins } from '../../plugins.ts';
import { CONDUCTOR, workerAddresses } from '../bus/addresses.ts';
import { Bus } from '../bus/bus.ts';
import type { ServerAccess } from '../bus/server-access.ts';
import { type LocalServer, startLocalServer } from './local-server.ts';
import { type LocalWorkers, startLocalWorkers } from './local-workers.ts';

const LAST_SESSION = 0xffff_ffff_ffff;

export interface NatsSettings {
  /** Without it, the run has a server of its own. */
  readonly access: ServerAccess | undefined;
  readonly run: string;
  readonly shards: Shards;
  /** False if the workers are started elsewhere. */
  readonly spawn: boolean;
  /** How long to wait for the server, and how long for the workers. Both count from the start. */
  readonly serverSeconds: number;
  readonly startSeconds: number;
  readonly plugins: Pick<Plugins, 'digest' | 'files'>;
  readonly log: Logger;
}

/** What a conductor opens for a run, and must close however the run ends. */
export class Venue {
  private server: LocalServer | undefined = undefined;
  private workers: LocalWorkers | undefined = undefined;
  private bus: Bus | undefined = undefined;

  constructor(private readonly settings: NatsSettings) {}

  /** `onExit` hears of each process of the venue's that ends, for whatever reason. */
  async open(signal: AbortSignal, onExit: (error: RunError) => void): Promise<Bus> {
    const { run, shards, spawn, serverSeconds, startSeconds, plugins, log } = this.settings;
    const access = this.settings.access ?? { urls: [(this.server = await startLocalServer(onExit)).url] };
    const bus = (this.bus = await Bus.open(run, CONDUCTOR, { access, patienceSeconds: serverSeconds, log, signal }));
    const session = (bus.session = randomInt(1, LAST_SESSION));
    const hiring = { access, run, session, startSeconds, pluginFiles: plugins.files, logLevel: log.level };
    if (spawn) this.workers = startLocalWorkers(workerAddresses(shards), hiring, onExit);
    return bus;
  }

  async close(): Promise<void> {
    await Promise.all([this.bus?.close(), this.workers?.stop()]);
    await this.server?.stop();
  }
}
