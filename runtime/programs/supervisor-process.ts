import { type ChildProcess, spawn } from 'node:child_process';
import type { Socket } from 'node:dgram';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { RunError } from '../../core/errors.ts';
import type { Request, Plan, Report } from './messages.ts';
import { namespaceFlags } from './requirements.ts';
import { TUNNEL, Tunnels } from './tunnels.ts';

/** Holds a burst while the run has the processor. The system may grant less. */
const RECEIVE_BUFFER_BYTES = 16 << 20;

type Kind<Type> = Extract<Report, { type: Type }>;

/** A run's hold on its supervisor. Whatever ends the run's process ends the supervisor, and with it all that is inside. */
export class SupervisorProcess {
  /** Resolves when the supervisor, its programs and its namespaces have gone. */
  readonly gone: Promise<unknown>;
  /** Rejects when the supervisor fails or goes, so that nothing waits for it in vain. */
  readonly failure: Promise<never>;
  private readonly child: ChildProcess;
  private readonly sockets: Socket[] = [];

  constructor(private readonly plan: Plan) {
    const { setpriv, unshare } = plan.helpers;
    const supervisor = [process.execPath, fileURLToPath(new URL('./exec-supervisor.js', import.meta.url))];
    // The shell is the first process, since Node would not reap orphans.
    const inside = ['/bin/sh', '-c', '"$@"; exit', 'supervisor', ...supervisor];
    // Detached, so that a terminal's signals reach the programs only through the run, and once.
    this.child = spawn(setpriv, ['--pdeathsig', 'KILL', unshare, ...namespaceFlags(plan.helpers), ...inside], {
      stdio: [plan.mayRead ? 'inherit' : 'ignore', 'inherit', 'inherit', 'ipc'],
      detached: true,
    }).setMaxListeners(0);
    this.gone = new Promise((resolve) => this.child.on('exit', resolve).on('error', resolve));
    this.failure = new Promise((_, reject) => {
      this.on('failed', ({ message }) => reject(new RunError(message)));
      void this.gone.then(() => reject(new RunError("the process that holds the programs' namespaces has ended")));
    });
    this.failure.catch(() => {});
  }

  async build(): Promise<Tunnels> {
    const handed = (['receiving', 'sending'] as const).map(
      (type) => new Promise<Socket>((resolve) => this.on(type, (_, socket) => resolve(this.keep(socket)))),
    );
    this.send({ type: 'build', plan: this.plan });
    const [receiving, sending] = await Promise.race([Promise.all(handed), this.failure]);
    receiving.setRecvBufferSize(RECEIVE_BUFFER_BYTES);
    sending.connect(TUNNEL.port, TUNNEL.kernelAddress);
    await once(sending, 'connect');
    return new Tunnels(receiving, sending);
  }

  send(request: Request): void {
    if (this.child.connected) this.child.send(request, () => {});
  }

  on<Type extends Report['type']>(type: Type, listener: (report: Kind<Type>, socket: Socket) => void): void {
    this.child.on('message', (report: Report, handle) => {
      if (report.type === type) listener(report as Kind<Type>, handle as Socket);
    });
  }

  async close(): Promise<void> {
    for (const socket of this.sockets.splice(0)) socket.close();
    if (this.child.connected) this.child.disconnect();
    await this.gone;
  }

  private keep(socket: Socket): Socket {
    this.sockets.push(socket);
    // Sending fails only once the namespaces have gone, and `failure` tells of that.
    return socket.on('error', () => {});
  }
}
