import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Network } from '../../core/network.ts';
import type { Results } from '../../results/results.ts';
import { resultsOf } from '../../results/summarize.ts';
import type { Restart, RunHandle } from '../../runtime/run-handle.ts';
import { packResults } from '../data/pack-results.ts';
import { htmlPage } from '../html-page.ts';
import { Audience } from './audience.ts';
import type { LiveControl, LiveStatus } from './live-status.ts';
import { type Address, LocalServer, reply } from './local-server.ts';
import { CONTROL_USAGE, readControl } from './read-control.ts';

const UPDATE_MILLISECONDS = 250;
/** After an update the server rests this many times as long as it took, so that a large run keeps most of the CPU. */
const REST_FACTOR = 4;

/** Serves the report's page for a run under way. While no page is open it costs the run nothing. */
export class LiveServer {
  private readonly server: LocalServer;
  private readonly audience = new Audience();
  private run: RunHandle | undefined;
  private report: string | undefined;
  private ending: 'finished' | 'failed' | undefined;
  private restart: Restart | undefined;
  private isHandedOver = false;
  private timer: NodeJS.Timeout | undefined;
  /** The run's time when the pages' results were taken; undefined when they are out of date whatever the time. */
  private shownAt: number | undefined;

  constructor(
    private readonly network: Network,
    address: Address,
    private readonly onError: (error: unknown) => void,
  ) {
    const page = htmlPage(network.name);
    this.server = new LocalServer(address, (route, request, response) => {
      if (route === 'GET /') reply(response, 200, page, 'text/html');
      else if (route === 'GET /events') this.audience.admit(response);
      else if (route === 'POST /control') void this.control(request, response);
      else reply(response, 404, 'Not found. The live view is at /.\n');
    });
  }

  /** Gives the page's address. */
  async listen(): Promise<string> {
    await this.server.listen();
    return `http://${this.server.authority}/`;
  }

  follow(run: RunHandle): void {
    this.run = run;
    void this.update(run);
  }

  startOver(restart: Restart): void {
    this.restart = restart;
    this.shownAt = undefined;
    this.tellStatus();
  }

  /** The pages are not told of an end, so they keep trying this address until the next conductor answers. */
  handOver(): void {
    this.isHandedOver = true;
  }

  finish(results: Results, report: string): void {
    this.report = report;
    this.ending = 'finished';
    if (!this.audience.isEmpty) this.audience.tell('results', packResults(results));
  }

  async close(): Promise<void> {
    this.ending ??= 'failed';
    clearTimeout(this.timer);
    if (!this.isHandedOver) this.tellStatus();
    await this.server.close(this.audience.dismiss());
  }

  private tellStatus(): string {
    const { paused = false, speed = 1 } = this.run ?? {};
    const heldToClock = this.network.openEnded ? true : undefined;
    const state = this.ending ?? (paused && !heldToClock ? 'paused' : 'running');
    const { restart, report } = this;
    const status = JSON.stringify({
      state,
      speed: speed === Infinity ? 'max' : speed,
      restart,
      report,
      heldToClock,
    } satisfies LiveStatus);
    this.audience.tell('status', status);
    return status;
  }

  private async update(run: RunHandle): Promise<void> {
    const began = performance.now();
    this.tellStatus();
    if (!this.audience.isEmpty && this.shownAt !== run.now) {
      this.shownAt = run.now;
      // A run that fails says so itself.
      const records = await run.snapshot().catch(() => undefined);
      if (records === undefined || this.ending !== undefined) return;
      try {
        const outcome = { records, complete: false, workers: 0, wallSeconds: 0, lagSeconds: 0 };
        this.audience.tell('results', packResults(resultsOf(this.network, outcome)));
      } catch (error) {
        // A protocol's `evaluate` may not expect an unfinished run. Watching must never end one.
        this.onError(error);
      }
    }
    const rest = Math.max(UPDATE_MILLISECONDS, REST_FACTOR * (performance.now() - began));
    if (this.ending === undefined) this.timer = setTimeout(() => void this.update(run), rest);
  }

  private async control(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const control = await readControl(request);
    if (control === undefined) return reply(response, 400, `${CONTROL_USAGE}\n`);
    if (this.run === undefined) return reply(response, 409, 'The run has not started yet.\n');
    if (this.network.openEnded && control.action !== 'watch') {
      return reply(response, 409, 'Real programs keep to the wall clock, so this run cannot be paused or sped up.\n');
    }
    if (this.ending === undefined && !this.obey(this.run, control)) {
      return reply(response, 400, 'The scenario has no host of that name.\n');
    }
    reply(response, 200, `${this.tellStatus()}\n`, 'application/json');
  }

  /** False if the control names no host. */
  private obey(run: RunHandle, control: LiveControl): boolean {
    if (control.action === 'watch') {
      const node = this.network.nodes.find(({ name, role }) => name === control.host && role !== 'router');
      if (node === undefined) return false;
      run.command({ type: 'watch', node: node.id });
      this.shownAt = undefined;
    } else if (control.action === 'speed') run.setSpeed(control.speed === 'max' ? Infinity : control.speed);
    else run[control.action]();
    return true;
  }
}
