// A program that cannot have the congestion control it asks for gets only "No such file or directory" or "Operation
// not permitted" from the kernel (net/ipv4/tcp_cong.c), and a script may go on with another one.
import { readFileSync } from 'node:fs';
import type { Problem } from '../../core/errors.ts';

/** How iperf3 and `ip route` name one for a socket or a route, and how `sysctl` and `echo` name the default. */
const CHOSEN = /\biperf3\b[^;&|]*\s(?:-C|--(?:linux-)?congestion)[\s=]*([a-z]\w*)|\bcongctl\s+(?:lock\s+)?(\w+)/g;
const MADE_DEFAULT = /tcp_congestion_control\s*=\s*["']?(\w+)|(\w+)["']?\s*>\s*\S*\/tcp_congestion_control/g;

export interface CongestionControls {
  readonly loaded: readonly string[];
  /** Only these can be a namespace's default. */
  readonly allowed: readonly string[];
  /** Only root makes the kernel load a module by naming it. */
  readonly loadsOnDemand: boolean;
}

/** Undefined where the kernel does not say, as in most containers. */
export function readCongestionControls(): CongestionControls | undefined {
  const list = (kind: string): string[] =>
    readFileSync(`/proc/sys/net/ipv4/tcp_${kind}_congestion_control`, 'utf8').trim().split(/\s+/);
  try {
    return { loaded: list('available'), allowed: list('allowed'), loadsOnDemand: process.geteuid?.() === 0 };
  } catch {
    return undefined;
  }
}

/** Warnings for the congestion controls that the commands name, and that the kernel will refuse them. */
export function refusedCongestionControls(commands: readonly string[], kernel: CongestionControls): Problem[] {
  const named = (pattern: RegExp): string[] =>
    commands.flatMap((command) => Array.from(command.matchAll(pattern), ([, one, other]) => one ?? other));
  const defaults = new Set(named(MADE_DEFAULT));
  const unloaded = [...new Set([...named(CHOSEN), ...defaults])]
    .filter((name) => !kernel.loadsOnDemand && !kernel.loaded.includes(name))
    .map((name) => `the congestion control "${name}" is not loaded, and only root can load it: modprobe tcp_${name}`);
  const restricted = [...defaults]
    .filter((name) => !kernel.allowed.includes(name))
    .map(
      (name) =>
        `a host cannot make "${name}" its default congestion control, since net.ipv4.tcp_allowed_congestion_control lacks it; in target of the sysctl, use: ip route replace 10.0.0.0/8 dev eth0 congctl ${name}`,
    );
  return [...unloaded, ...restricted].map((message) => ({ source: '--on', message }));
}
