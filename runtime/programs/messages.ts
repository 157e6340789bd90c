// What passes between a run and its supervisor, the process that holds the namespaces.
import type { Time } from '../../core/time.ts';

export interface HostPlan {
  readonly node: number;
  readonly name: string;
}

/** One `--on`. */
export interface Job {
  readonly command: string;
  readonly hosts: readonly HostPlan[];
  /** Lines under the host's name on a stream; the run's own three streams; or a terminal of its own. */
  readonly streams: 'labelled-stderr' | 'labelled-stdout' | 'own' | 'terminal';
}

export interface Plan {
  readonly jobs: readonly Job[];
  /** Of every host, with or without programs. */
  readonly names: readonly HostPlan[];
  /** The paths of the helper programs. */
  readonly helpers: Readonly<Record<Helper, string>>;
  /** False if standard input is a terminal that belongs to others. */
  readonly mayRead: boolean;
  /** From the SIGTERM that follows the last command's end, to SIGKILL. */
  readonly grace: Time;
}

/** The processes of one host that outlived the grace. */
export interface Killed {
  readonly node: number;
  readonly names: readonly string[];
}

export type Helper = 'unshare' | 'nsenter' | 'setpriv' | 'mount' | 'ip' | 'mkfifo' | 'hostname' | 'script' | 'bash';

export type Request =
  | { readonly type: 'build'; readonly plan: Plan }
  | { readonly type: 'start'; readonly job: number }
  | { readonly type: 'signal'; readonly signal: NodeJS.Signals }
  | { readonly type: 'resize' }
  | { readonly type: 'finish' };

export type Report =
  /** Each comes with that socket of the tunnels, once the hosts are built. */
  | { readonly type: 'receiving' }
  | { readonly type: 'sending' }
  | { readonly type: 'failed'; readonly message: string }
  /** All of the job's processes wait for something, or have ended. */
  | { readonly type: 'settled'; readonly job: number }
  | { readonly type: 'ended'; readonly job: number; readonly node: number; readonly status: number }
  /** `missed` packets overflowed the socket. */
  | { readonly type: 'finished'; readonly missed: number; readonly killed: readonly Killed[] };
