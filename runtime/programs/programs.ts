import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Observation } from '../../core/actor.ts';
import type { FlowSpec, Network } from '../../core/network.ts';
import { MILLISECOND } from '../../core/time.ts';
import type { Results } from '../../results/results.ts';
import { ExternalPorts } from '../gateway/external-ports.ts';
import type { RunHandle } from '../run-handle.ts';
import { SupervisorProcess } from './supervisor-process.ts';
import type { Killed, Plan } from './messages.ts';
import { transitTime } from './transit-time.ts';
import { type Activity, TunnelGateway } from './tunnel-gateway.ts';
import type { Tunnels } from './tunnels.ts';
import { killedWarnings, lengthWarnings, overflowWarnings } from './warnings.ts';

const POLL_MILLISECONDS = 5;
/** How long after its start a command may still be about to listen. */
const STARTING_MILLISECONDS = 5000;
/** For what the last command sent to arrive, and for a command to heed a signal. */
const PATIENCE_MILLISECONDS = 3000;
/** Beside a path's delay: for its queues, and for a late timer. */
const MARGIN_MILLISECONDS = 50;
/** A shell's statuses for a command that it cannot start. */
const NOT_STARTED: Readonly<Record<number, string | undefined>> = { 126: 'cannot be run', 127: 'was not found' };

/** The real programs of one run. It starts them in order, and ends the run with the last. */
export class Programs {
  /** For the shell. It holds once the run has ended. */
  status = 0;
  /** Why the run was ended, if the last command did not end it. */
  failure: unknown = undefined;
  private gateway: TunnelGateway | undefined = undefined;
  private readonly ports = new ExternalPorts(() => this.tunnels.backlog);
  /** By job: the statuses of its commands that have ended, and whether it has settled. */
  private readonly statuses: number[][];
  private readonly settled = new Set<number>();
  private interruption: NodeJS.Signals | undefined = undefined;
  private unstarted: number | undefined = undefined;
  private lastHasStarted = false;
  private isEnding = false;
  private missed = 0;
  private killed: readonly Killed[] = [];
  private wake = (): void => {};

  /** Builds the hosts, and starts nothing. */
  static async open(network: Network, plan: Plan, warn: (message: string) => void): Promise<Programs> {
    const supervisor = new SupervisorProcess(plan);
    try {
      return new Programs(network, plan, supervisor, await supervisor.build(), warn);
    } catch (error) {
      await supervisor.close();
      throw error;
    }
  }

  private constructor(
    private readonly network: Network,
    private readonly plan: Plan,
    private readonly supervisor: SupervisorProcess,
    private readonly tunnels: Tunnels,
    private readonly warn: (message: string) => void,
  ) {
    this.statuses = plan.jobs.map(() => []);
    supervisor.on('settled', ({ job }) => this.settled.add(job));
    supervisor.on('ended', ({ job, node, status }) => this.onEnded(job, node, status));
  }

  warnings(results: Results): string[] {
    return [
      ...lengthWarnings(results),
      ...killedWarnings(this.network, this.killed, this.plan.grace),
      ...this.ports.warnings,
      ...overflowWarnings(this.missed),
    ];
  }

  /** The run must be paused at its start. */
  begin(run: RunHandle): void {
    const hosts = this.plan.jobs.flatMap((job) => job.hosts.map(({ node }) => node));
    const startClock = (): void => (run.paused ? run.resume() : undefined);
    this.ports.begin(run);
    this.gateway = new TunnelGateway(this.network, hosts, this.ports, this.tunnels, { startClock, warn: this.warn });
    Promise.race([this.runCommands(run), this.supervisor.failure]).then(
      (complete) => run.stop(complete),
      (error) => {
        this.failure = error;
        this.isEnding = true;
        run.stop();
      },
    );
  }

  observe(observation: Observation): void {
    this.ports.observe(observation);
  }

  /** Passes a signal on to every program. The network stays up while they end. */
  interrupt(signal: NodeJS.Signals): void {
    this.interruption = signal;
    this.supervisor.send({ type: 'signal', signal });
    this.wake();
  }

  resize(): void {
    this.supervisor.send({ type: 'resize' });
  }

  async close(): Promise<void> {
    this.isEnding = true;
    await this.supervisor.close();
  }

  /** Says whether the last command came to an end of its own. */
  private async runCommands(run: RunHandle): Promise<boolean> {
    const last = this.plan.jobs.length - 1;
    for (let job = 0; job < last && this.goesOn; job++) await this.startEarlier(job, run);
    if (this.goesOn) {
      if (run.paused) run.resume();
      this.start(last);
      this.lastHasStarted = true;
      while (!this.hasEnded(last) && this.goesOn) await new Promise<void>((resolve) => (this.wake = resolve));
      await this.within(PATIENCE_MILLISECONDS, () => this.hasEnded(last));
      if (this.goesOn) await this.awaitArrivals(last, run);
    }
    this.status = this.outcome(last);
    this.isEnding = true;
    await new Promise<void>((resolve) => {
      this.supervisor.on('finished', ({ missed, killed }) => {
        [this.missed, this.killed] = [missed, killed];
        resolve();
      });
      this.supervisor.send({ type: 'finish' });
    });
    return this.interruption === undefined && this.unstarted === undefined;
  }

  /** Waits until its programs listen or send, and their joins have reached every sender. */
  private async startEarlier(job: number, run: RunHandle): Promise<void> {
    const hosts = this.hostsOf(job);
    const began = this.start(job);
    const isUp = (): boolean => this.settled.has(job) || hosts.every(({ lastSent }) => lastSent > began);
    await this.within(Infinity, () => isUp() || !this.goesOn);
    const joined = Math.max(...hosts.map(({ lastJoined }) => lastJoined));
    if (joined <= began) return;
    const trees = this.network.flows.filter(
      ({ session, multicast }) => multicast && this.network.sessions[session].onDemand,
    );
    await this.within(joined + this.pathDelay(trees, run) - performance.now(), () => !this.goesOn);
  }

  /** Waits until what a job sent is off the network. */
  private async awaitArrivals(job: number, run: RunHandle): Promise<void> {
    const hosts = this.hostsOf(job).filter(({ flows }) => flows.size > 0);
    const pathDelay = this.pathDelay(
      hosts.flatMap(({ flows }) => Array.from(flows, (id) => this.network.flows[id])),
      run,
    );
    const ended = performance.now();
    const isQuiet = ({ lastDelivered }: Activity): boolean =>
      performance.now() > Math.max(ended, lastDelivered) + pathDelay;
    await this.within(pathDelay + PATIENCE_MILLISECONDS, () => hosts.every(isQuiet) || !this.goesOn);
  }

  private start(job: number): number {
    const now = performance.now();
    for (const host of this.hostsOf(job)) host.startingUntil = now + STARTING_MILLISECONDS;
    this.supervisor.send({ type: 'start', job });
    return now;
  }

  private onEnded(job: number, node: number, status: number): void {
    this.statuses[job].push(status);
    this.hostAt(node).startingUntil = 0;
    this.wake();
    if (status === 0 || job === this.plan.jobs.length - 1 || !this.goesOn) return;
    const command = `the command on "${this.network.nodes[node].name}"`;
    const reason = NOT_STARTED[status];
    if (reason === undefined || this.lastHasStarted) return this.warn(`${command} ended with status ${status}`);
    this.warn(`${command} ${reason}, so those after it were not started: ${this.plan.jobs[job].command}`);
    this.unstarted = status;
  }

  private outcome(last: number): number {
    if (this.hasEnded(last)) return this.statuses[last].find((status) => status !== 0) ?? 0;
    return this.unstarted ?? 128 + constants.signals[this.interruption ?? 'SIGTERM'];
  }

  private get goesOn(): boolean {
    return this.interruption === undefined && this.unstarted === undefined && !this.isEnding;
  }

  private hasEnded(job: number): boolean {
    return this.statuses[job].length === this.plan.jobs[job].hosts.length;
  }

  private hostsOf(job: number): Activity[] {
    return this.plan.jobs[job].hosts.map(({ node }) => this.hostAt(node));
  }

  private hostAt(node: number): Activity {
    return this.gateway?.activity.get(node) as Activity;
  }

  /** In milliseconds. */
  private pathDelay(flows: readonly FlowSpec[], run: RunHandle): number {
    return transitTime(this.network, flows, run.wallTime ?? run.now) / MILLISECOND + MARGIN_MILLISECONDS;
  }

  private async within(milliseconds: number, isDone: () => boolean): Promise<void> {
    const deadline = performance.now() + milliseconds;
    while (!isDone() && performance.now() < deadline) await sleep(POLL_MILLISECONDS);
  }
}
