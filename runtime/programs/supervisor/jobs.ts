import { type ChildProcess, spawn } from 'node:child_process';
import { closeSync, readFileSync } from 'node:fs';
import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { MILLISECOND } from '../../../core/time.ts';
import type { HostPlan, Job, Killed, Plan, Report } from '../messages.ts';
import type { Namespaces } from './build-hosts.ts';
import { LabelledOutput } from './labelled-output.ts';
import { isBusy, nameOf, processesIn, signalProcess } from './processes.ts';

const POLL_MILLISECONDS = 5;
/** A join is reported within two ticks of the kernel's clock, and these outlast them. */
const QUIET_POLLS = 6;
const LONGEST_START_MILLISECONDS = 5000;
/** For the last output of commands that have ended. */
const LONGEST_DRAIN_MILLISECONDS = 2000;
/** Of a user's capabilities in the namespaces, those over the host's own network stay: low ports, tcpdump, sysctl. */
const KEPT_CAPABILITIES = ['+net_admin', '+net_raw', '+net_bind_service'];
/** The machine's proxy is out of reach, and would be asked for the scenario's hosts. */
const PROXY_VARIABLE = /^(https?|ftp|all)_proxy$/i;

const quoted = (word: string): string => `'${word.replaceAll("'", `'\\''`)}'`;

/** The others go by number, since the `setpriv` of util-linux 2.35 refuses `-all` on a kernel newer than itself. */
function capabilitiesFlag(): string {
  const length = Number(readFileSync('/proc/sys/kernel/cap_last_cap', 'utf8')) + 1;
  return `--inh-caps=${[...Array.from({ length }, (_, number) => `-cap_${number}`), ...KEPT_CAPABILITIES].join(',')}`;
}

/** The commands of one run, in their hosts' namespaces. */
export class Jobs {
  private readonly outputs: LabelledOutput[] = [];
  private terminal: ChildProcess | undefined = undefined;
  /** Only the latest job is watched until it settles. */
  private latest: number | undefined = undefined;

  constructor(
    private readonly plan: Plan,
    private readonly namespaces: ReadonlyMap<number, Namespaces>,
    private readonly report: (report: Report) => void,
  ) {}

  async start(index: number): Promise<void> {
    const job = this.plan.jobs[index];
    this.latest = index;
    for (const host of job.hosts) {
      this.spawn(job, host)
        .on('error', ({ message }) => this.report({ type: 'failed', message }))
        .on('exit', (code, signal) => {
          const status = signal === null ? Number(code) : 128 + constants.signals[signal];
          this.report({ type: 'ended', job: index, node: host.node, status });
        });
    }
    if (index === this.plan.jobs.length - 1) return;
    // A command that has yet to enter its namespace counts too.
    const others = new Set(
      [...this.namespaces].flatMap(([id, { netId }]) => (job.hosts.some(({ node }) => node === id) ? [] : netId)),
    );
    const deadline = performance.now() + LONGEST_START_MILLISECONDS;
    for (let quiet = 0; quiet < QUIET_POLLS && this.latest === index && performance.now() < deadline;) {
      await sleep(POLL_MILLISECONDS);
      quiet = processesIn((netId) => !others.has(netId)).some(isBusy) ? 0 : quiet + 1;
    }
    this.report({ type: 'settled', job: index });
  }

  signal(signal: NodeJS.Signals): void {
    for (const pid of this.programs()) signalProcess(pid, signal);
    // An interactive shell heeds nothing else.
    if (this.terminal) for (const pid of this.programs(this.plan.jobs.at(-1))) signalProcess(pid, 'SIGHUP');
  }

  resize(): void {
    this.terminal?.kill('SIGWINCH');
  }

  /** Asks every program to end, and gives them time to write their files. Then it kills the rest, and names them. */
  async finish(): Promise<Killed[]> {
    this.latest = undefined;
    this.signal('SIGTERM');
    const deadline = performance.now() + this.plan.grace / MILLISECOND;
    while (this.programs().length > 0 && performance.now() < deadline) await sleep(POLL_MILLISECONDS);
    const killed = [...this.namespaces].flatMap(([node, target]) => {
      const names = processesIn((netId) => netId === target.netId).flatMap((pid) => nameOf(pid) ?? []);
      return names.length > 0 ? { node, names } : [];
    });
    this.signal('SIGKILL');
    await Promise.race([Promise.all(this.outputs.map(({ ended }) => ended)), sleep(LONGEST_DRAIN_MILLISECONDS)]);
    return killed;
  }

  private programs(job?: Job): number[] {
    const nodes = job?.hosts.map(({ node }) => node) ?? [...this.namespaces.keys()];
    const netIds = new Set(nodes.map((node) => this.namespaces.get(node)?.netId));
    return processesIn((netId) => netIds.has(netId));
  }

  private spawn({ command, streams }: Job, { node, name }: HostPlan): ChildProcess {
    const { setpriv, bash, script, mkfifo } = this.plan.helpers;
    const dropCapabilities = process.geteuid?.() === 0 ? [] : [setpriv, capabilitiesFlag()];
    // Bash takes a socket on its standard input for a remote login, and would read the user's start-up file.
    const [program, ...args] = [
      ...(this.namespaces.get(node) as Namespaces).enter,
      ...dropCapabilities,
      bash,
      '--norc',
      '-c',
      '--',
      command,
    ];
    const inherited = Object.entries(process.env).filter(([variable]) => !PROXY_VARIABLE.test(variable));
    const options = { env: { ...Object.fromEntries(inherited), LAYERCAST_HOST: name }, detached: true };
    if (streams === 'own') return spawn(program, args, { ...options, stdio: 'inherit' });
    if (streams === 'terminal') {
      // Job control cannot reach out of a PID namespace, so the command gets a terminal within it.
      const line = `SHELL=${quoted(process.env.SHELL ?? bash)} exec ${[program, ...args].map(quoted).join(' ')}`;
      const env = { ...options.env, SHELL: '/bin/sh' };
      return (this.terminal = spawn(script, ['-qec', line, '/dev/null'], { ...options, env, stdio: 'inherit' }));
    }
    const descriptor = streams === 'labelled-stdout' ? 1 : 2;
    // Meanwhile the real terminal is raw, and does not go back to the margin by itself.
    const output = new LabelledOutput(mkfifo, name, descriptor, () =>
      this.terminal && isatty(descriptor) ? '\r\n' : '\n',
    );
    this.outputs.push(output);
    const child = spawn(program, args, { ...options, stdio: ['ignore', output.writeEnd, output.writeEnd] });
    closeSync(output.writeEnd);
    return child;
  }
}
