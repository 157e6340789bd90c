// A worker's two lines to a conductor that started it, beside the bus.
import { writeSync } from 'node:fs';

export const FAILURE_DESCRIPTOR = 3;

/** Ends this process when its standard input closes. It gives the way to stop listening. */
export function endWithParent(name: string): () => void {
  process.stdin.on('end', () => {
    process.stderr.write(`${name}: the conductor that started this worker is gone\n`);
    process.exit(1);
  });
  process.stdin.resume();
  return () => void process.stdin.destroy();
}

/** Says why this worker gives up. False if the parent is not listening. */
export function tellParent(failure: string): boolean {
  try {
    writeSync(FAILURE_DESCRIPTOR, failure);
    return true;
  } catch {
    return false;
  }
}
