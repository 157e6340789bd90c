import { request } from 'node:http';
import { expect } from 'vitest';
import { startLayercast } from './cli.ts';
import { eventually } from './waiting.ts';

/** Starts `layercast run --json`, and waits until it has printed the address of each of its servers. */
export async function startWatchedRun(scenario, flags) {
  const run = startLayercast(['run', scenario, '--json', ...flags]);
  const addressAfter = async (flag, label) => {
    if (!flags.includes(flag)) return undefined;
    const pattern = new RegExp(`${label} +(http://\\S+/)`);
    await eventually(() => run.output.stderr).toMatch(pattern);
    return pattern.exec(run.output.stderr)[1];
  };
  const [live, inspector] = [await addressAfter('--live', 'Live view'), await addressAfter('--inspect', 'Inspector')];
  const summary = async () => {
    const { status, stdout, stderr } = await run.exited;
    expect(status, stderr).toBe(0);
    return JSON.parse(stdout);
  };
  return { live, inspector, summary };
}

/** Unlike fetch, it sends any header as given. */
export function ask(url, { body, headers } = {}) {
  const method = body === undefined ? 'GET' : 'POST';
  return new Promise((done, fail) => {
    const sent = request(url, { method, headers: { 'content-type': 'application/json', ...headers } }, async (reply) =>
      done({ status: reply.statusCode, text: (await reply.toArray()).join('') }),
    );
    sent.on('error', fail).end(typeof body === 'object' ? JSON.stringify(body) : body);
  });
}

/** Sends a control to the live server, as soon as the run has started. */
export async function control(live, body) {
  let reply;
  await eventually(async () => (reply = await ask(`${live}control`, { body })).status).toBe(200);
  return JSON.parse(reply.text);
}
