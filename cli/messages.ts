import { describeProblem, type Problem } from '../core/errors.ts';

/** A message may quote a file, whose control characters must not steer the terminal. */
export const harmless = (text: string): string => text.replace(/(?!\n)\p{Cc}/gu, '\ufffd');

let statusIsShown = false;

/** A line on the terminal that the next one, or a message, takes the place of. */
export function showStatus(text: string): void {
  const { stderr } = process;
  if (statusIsShown || text !== '') stderr.write(`\r${harmless(text).slice(0, (stderr.columns || 80) - 1)}\x1b[K`);
  statusIsShown = text !== '';
}

/** Writes a line to standard error. */
export function say(message: string): void {
  showStatus('');
  process.stderr.write(`${harmless(message)}\n`);
}

export function warn(warnings: readonly Problem[]): void {
  for (const warning of warnings) say(`warning: ${describeProblem(warning)}`);
}
