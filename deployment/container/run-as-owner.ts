import { spawn } from 'node:child_process';
import { lchownSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { IMAGE_USER, RESULTS_FOLDER, SCENARIO_FOLDER } from '../image-layout.ts';
import { supervise } from './supervise.ts';

/** A container is Linux, where all of these exist. */
const { setgroups, setgid, setuid, seteuid } = process as Required<NodeJS.Process>;

function giveAway(path: string, isFolder: boolean, uid: number, gid: number): void {
  for (const entry of isFolder ? readdirSync(path, { withFileTypes: true }) : []) {
    giveAway(join(path, entry.name), entry.isDirectory(), uid, gid);
  }
  lchownSync(path, uid, gid);
}

/**
 * Runs a command so that its results belong to the user who owns the scenario folder. A Compose file cannot name that
 * user, so the container starts as root and gives root up here, before anything of the scenario is read.
 */
export async function runAsOwner([command, ...args]: readonly string[]): Promise<number> {
  const owner = statSync(SCENARIO_FOLDER);
  // Rootless Docker shows every user as root. The command does not run as root even then.
  const { uid, gid } = owner.uid === 0 ? { uid: IMAGE_USER, gid: IMAGE_USER } : owner;
  lchownSync(RESULTS_FOLDER, uid, gid);
  setgroups([]);
  setgid(gid);
  if (owner.uid !== 0) {
    setuid(uid);
    return supervise(spawn(command, args, { stdio: 'inherit' }));
  }

  const exited = supervise(spawn(command, args, { stdio: 'inherit', uid, gid }));
  seteuid(uid);
  try {
    return await exited;
  } finally {
    seteuid(0);
    giveAway(RESULTS_FOLDER, true, owner.uid, owner.gid);
  }
}
