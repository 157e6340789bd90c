// Names the process that is writing to a folder, so that another can tell its drafts from those of a dead one.
import { randomBytes } from 'node:crypto';
import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { sha256 } from './sha256.ts';

/** A process id means something only on its machine, and in its container. */
function machine(): string {
  return sha256(hostname() + fromProc(() => readlinkSync('/proc/self/ns/pid'))).slice(0, 8);
}

function fromProc(read: () => string): string {
  try {
    return read();
  } catch {
    return '';
  }
}

/** Tells a process from a later one with its id. It is '' where there is no /proc, and undefined once it has ended. */
export function birthOf(pid: number): string | undefined {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPERM') return undefined;
  }
  // See proc(5): the state is the third field and the start time the 22nd. The second is a name in brackets.
  const fields = fromProc(() => readFileSync(`/proc/${pid}/stat`, 'utf8'))
    .replace(/^.*\) /s, '')
    .split(' ');
  return fields[0] === 'Z' ? undefined : (fields[19] ?? '');
}

export function newMark(): string {
  return `.layercast-${machine()}-${process.pid}-${birthOf(process.pid)}-${randomBytes(3).toString('hex')}`;
}

/** Undefined if `name` is no mark. */
export function readMark(name: string): { pid: number; state: 'alive' | 'dead' | 'elsewhere' } | undefined {
  const match = /^\.layercast-([0-9a-f]{8})-(\d+)-(\d*)-[0-9a-f]{6}$/.exec(name);
  if (match === null) return undefined;
  const pid = Number(match[2]);
  if (match[1] !== machine()) return { pid, state: 'elsewhere' };
  return { pid, state: birthOf(pid) === match[3] ? 'alive' : 'dead' };
}
