// dist/container.js: what the image runs when it does not run `layercast` itself.
import { messageOf } from '../../core/errors.ts';
import { runAsOwner } from './run-as-owner.ts';
import { serveNats } from './serve-nats.ts';

const [job, ...args] = process.argv.slice(2);
try {
  if (job === 'nats') process.exitCode = await serveNats({ wait: Number(args[0]), linger: Number(args[1]) });
  else if (job === 'as-owner') process.exitCode = await runAsOwner(args);
  else throw new Error('usage: container.js nats WAIT_SECONDS LINGER_SECONDS | as-owner COMMAND...');
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
