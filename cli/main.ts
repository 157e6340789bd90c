import { closeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { Command, CommanderError } from 'commander';
import { describeProblem, fileErrorText, InputError, RunError } from '../core/errors.ts';
import manifest from '../package.json' with { type: 'json' };
import { failureText } from '../runtime/plugins/failure.ts';
import { addCheckCommand } from './commands/check.ts';
import { addCompareCommand } from './commands/compare.ts';
import { addDeployCommand } from './commands/deploy.ts';
import { addExecCommand } from './commands/exec.ts';
import { addImportCommand } from './commands/import.ts';
import { addListCommand } from './commands/list.ts';
import { addMachineCommand } from './commands/machine.ts';
import { addReproduceCommand } from './commands/reproduce.ts';
import { addRunCommand } from './commands/run.ts';
import { addScoreCommand } from './commands/score.ts';
import { addServeCommand } from './commands/serve.ts';
import { addSweepCommand } from './commands/sweep.ts';
import { Exit } from './exit.ts';
import { restrainLargeHeap } from './heap-growth.ts';
import { say } from './messages.ts';
import { progress } from './progress.ts';

const program = new Command('layercast')
  .description('A network emulator for adaptive video over multicast and wireless links.')
  .version(manifest.version)
  .addHelpText('after', '\nExample:\n  layercast run demo')
  .showHelpAfterError('Add --help for the flags and an example.')
  .exitOverride();

const commands = [
  addRunCommand,
  addExecCommand,
  addCheckCommand,
  addListCommand,
  addCompareCommand,
  addSweepCommand,
  addScoreCommand,
  addReproduceCommand,
  addMachineCommand,
  addImportCommand,
  addDeployCommand,
  addServeCommand,
];
for (const addCommand of commands) addCommand(program);

// A terminal that has closed, or a log that is full, must not cost the results.
process.stderr.on('error', () => {});
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may close the pipe early, and that is no failure.
  if (error.code === 'EPIPE') return;
  say(`error: cannot write to standard output: ${fileErrorText(error)}`);
  process.exitCode = Exit.failed;
});

// Node restores its terminals as it exits, and aborts if one has closed meanwhile.
const terminals = [0, 1, 2].filter((descriptor) => isatty(descriptor));
process.on('exit', () => terminals.forEach((descriptor) => isatty(descriptor) || closeSync(descriptor)));

restrainLargeHeap();
try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = explain(error);
} finally {
  progress.end();
}

function explain(error: unknown): number {
  // Commander has printed its message already.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : Exit.badInput;
  if (error instanceof InputError) {
    for (const problem of error.problems) say(problem.source ? describeProblem(problem) : `error: ${problem.message}`);
    return Exit.badInput;
  }
  say(`error: ${failureText(error)}`);
  if (process.env.LAYERCAST_DEBUG) console.error(error);
  else if (!(error instanceof RunError)) say('This is a fault in Layercast; LAYERCAST_DEBUG=1 shows where.');
  return Exit.failed;
}
