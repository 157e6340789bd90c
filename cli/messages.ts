import { describeProblem, type Problem } from '../core/errors.ts';

/** Writes a line to standard error. A message may quote a file, whose control characters must not steer the terminal. */
export function say(message: string): void {
  process.stderr.write(`${message.replace(/(?!\n)\p{Cc}/gu, '\ufffd')}\n`);
}

export function warn(warnings: readonly Problem[]): void {
  for (const warning of warnings) say(`warning: ${describeProblem(warning)}`);
}
