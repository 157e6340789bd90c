import { spawnSync } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { RunError } from '../../core/errors.ts';
import type { Helper, Plan } from './messages.ts';

/** Debian's package for each. */
const PACKAGES: Readonly<Record<Helper, string>> = {
  unshare: 'util-linux',
  nsenter: 'util-linux',
  setpriv: 'util-linux',
  mount: 'mount',
  ip: 'iproute2',
  mkfifo: 'coreutils',
  hostname: 'hostname',
  script: 'bsdutils',
  bash: 'bash',
};
/** Off the PATH of most users. */
const SYSTEM_FOLDERS = ['/usr/sbin', '/sbin'];

/** When the first process of a PID namespace ends, the kernel ends all the others, however they have hidden. */
const NAMESPACES = ['--net', '--mount', '--mount-proc', '--pid', '--fork', '--kill-child'];
const AS_USER = ['--user', '--map-current-user', '--keep-caps'];

const REFUSED_ADVICE = [
  'Run it as root, or have user namespaces allowed:',
  '  Ubuntu 23.10 and later: sysctl kernel.apparmor_restrict_unprivileged_userns=0',
  '  elsewhere: sysctl user.max_user_namespaces=10000, and on Debian 10 kernel.unprivileged_userns_clone=1',
  '  in a container: start it with --privileged',
].join('\n');

function findProgram(name: string): string | undefined {
  const folders = [...(process.env.PATH ?? '').split(delimiter).filter(Boolean), ...SYSTEM_FOLDERS];
  return folders.map((folder) => resolve(join(folder, name))).find(isRunnable);
}

function isRunnable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

export function findHelpers(needsTerminal: boolean): Plan['helpers'] {
  if (process.platform !== 'linux') {
    const advice = 'run it in a Linux virtual machine or WSL 2, or carry UDP with a "protocol: udp" session';
    throw new RunError(`exec needs Linux, for its network namespaces; ${advice}`);
  }
  const names = (Object.keys(PACKAGES) as Helper[]).filter((name) => needsTerminal || name !== 'script');
  const paths = Object.fromEntries(names.map((name) => [name, findProgram(name)]));
  const missing = names.filter((name) => paths[name] === undefined);
  if (missing.length === 0) return paths as Plan['helpers'];
  const packages = [...new Set(missing.map((name) => PACKAGES[name]))].join(' ');
  throw new RunError(`exec cannot find ${missing.join(', ')}; on Debian or Ubuntu: apt-get install ${packages}`);
}

/** The flags of `unshare` that this system allows. Root does without a user namespace, which would cost it its rights. */
export function namespaceFlags({ unshare }: Plan['helpers']): string[] {
  const choices = [...(process.geteuid?.() === 0 ? [NAMESPACES] : []), [...AS_USER, ...NAMESPACES]];
  let refusal = '';
  for (const flags of choices) {
    const { status, stderr, error } = spawnSync(unshare, [...flags, '/bin/sh', '-c', ':'], {
      encoding: 'utf8',
      env: { LC_ALL: 'C' },
    });
    if (status === 0) return flags;
    refusal = error?.message ?? stderr.split('\n')[0];
  }
  if (refusal.includes('unrecognized option')) throw new RunError(`exec needs util-linux 2.35 or later (${refusal})`);
  throw new RunError(`exec needs namespaces of its own, and this system refuses them (${refusal}). ${REFUSED_ADVICE}`);
}
