// dist/container.js: what the image runs when it does not run `layercast` itself.
import { messageOf } from '../../core/errors.ts';
import { toSeconds } from '../../core/time.ts';
import { readTime } from '../../core/units.ts';
import { runAsOwner } from './run-as-owner.ts';
import { serveNats } from './serve-nats.ts';

/** A time such as 2min, or a number of seconds. */
function secondsOf(text: string): number {
  const reading = readTime(/^\d+$/.test(text) ? `${text}s` : text);
  if ('problem' in reading) throw new Error(reading.problem);
  return toSeconds(reading.value);
}

const [job, ...args] = process.argv.slice(2);
try {
  if (job === 'nats') process.exitCode = await serveNats({ wait: secondsOf(args[0]), linger: secondsOf(args[1]) });
  else if (job === 'as-owner') process.exitCode = await runAsOwner(args);
  else throw new Error('usage: container.js nats WAIT LINGER | as-owner COMMAND...');
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
