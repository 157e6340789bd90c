import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { createServer } from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { readAccess } from '../../cli/bus-flags.ts';
import { chooseHosting } from '../../cli/hosting-flags.ts';
import { InputError } from '../../core/errors.ts';
import { dial } from '../../runtime/nats/bus/dial.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { filesUnder, scenarioFile, scratchFolder } from '../support/cli.ts';
import { conductHere } from '../support/conduct-here.ts';
import { makeCertificate, makeCredentials } from '../support/nats-credentials.ts';
import { logged, notLogLines, planRun, smallSession } from '../support/nats-run.ts';
import { startNatsProcess } from '../support/nats.ts';

const SECRET = 'open-sesame-4711';
const withToken = { config: `authorization { token: "${SECRET}" }` };
const withTls = ({ cert, key }, more = '') => `tls { cert_file: "${cert}", key_file: "${key}", ${more} }`;

/** Runs the command with its own workers and its fullest logs, and looks for secrets in all that it wrote. */
async function expectDiscreetRun(url, flags, secrets, env = {}) {
  const cwd = scratchFolder();
  const run = planRun(smallSession('2s'));
  const conductor = run.conductor(url, [...flags, '--log-level', 'debug'], { cwd, env });
  await run.expectSameResult(conductor);
  const files = filesUnder(cwd).map((name) => join(cwd, name));
  expect(files.length).toBeGreaterThan(3);
  const written = [...Object.values(conductor.output), ...files.map((path) => readFileSync(path, 'utf8'))].join();
  for (const secret of secrets) expect(written.includes(secret)).toBe(false);
}

function runWith(flags) {
  return conductHere(readAccess(flags), loadScenario(smallSession('1s'))).ended;
}

async function expectRefusal(flags, message) {
  const error = await runWith(flags).catch((failure) => failure);
  expect(error.message).toMatch(message);
  expect(error.message).not.toContain(SECRET);
}

test('a token from a variable works over TLS with a client certificate, and is written nowhere', async (context) => {
  const [server, client] = [makeCertificate(context), makeCertificate(context)];
  const config = `${withToken.config}\n${withTls(server, `ca_file: "${client.cert}", verify: true`)}`;
  const { url } = await startNatsProcess(context, { config });
  const flags = ['--nats-ca', server.cert, '--nats-cert', client.cert, '--nats-key', client.key];
  const key = readFileSync(client.key, 'utf8').split('\n')[1];
  await expectDiscreetRun(url.replace('nats:', 'tls:'), flags, [SECRET, key], { LAYERCAST_NATS_TOKEN: SECRET });
  const access = readAccess({ natsUrl: url, natsToken: SECRET, natsCa: server.cert });
  await expect(dial({ access, name: 'without a certificate', timeoutSeconds: 0 })).rejects.toThrow('--nats-cert');
});

test('a credentials file works, and is written nowhere', async (context) => {
  const { file, config, secrets } = makeCredentials();
  const { url } = await startNatsProcess(context, { config });
  await expectDiscreetRun(url, ['--nats-creds', file], secrets);
  await expectRefusal(
    { natsUrl: url, natsCreds: makeCredentials().file },
    /refused the credentials; check that --nats-creds/,
  );
});

test('a password in the URL works, and is written nowhere', async (context) => {
  const { url } = await startNatsProcess(context, { config: `authorization { user: ann, password: "${SECRET}@/" }` });
  await expectDiscreetRun(url.replace('//', `//ann:${SECRET}%40%2F@`), [], [SECRET]);
  await expectRefusal(
    { natsUrl: url.replace('//', `//ann:${SECRET}@`) },
    /refused the credentials; check the user and the password(?!.*token)/,
  );
});

test('a token may come from a file or the URL, and a wrong or missing one is refused', async (context) => {
  const { url } = await startNatsProcess(context, withToken);
  const natsTokenFile = scenarioFile(`${SECRET}\r\n`, 'token');
  expect((await runWith({ natsUrl: url, natsTokenFile })).complete).toBe(true);
  expect((await runWith({ natsUrl: url.replace('//', `//${SECRET}@`) })).complete).toBe(true);
  await expectRefusal({ natsUrl: url, natsToken: `${SECRET}0` }, 'refused the credentials; check the token');
  await expectRefusal({ natsUrl: url }, 'refused the credentials; none were given');
});

test('a server with an unknown or borrowed certificate, or without the TLS that was asked for, is refused', async (context) => {
  const anothers = makeCertificate(context, '127.0.0.2');
  const secure = await startNatsProcess(context, { config: withTls(anothers) });
  await expectRefusal({ natsUrl: secure.url, natsCa: makeCertificate(context).cert }, /TLS .* failed .*self-signed/);
  await expectRefusal({ natsUrl: secure.url, natsCa: anothers.cert }, /TLS .* failed .*127.0.0.1 is not in/);
  const plain = await startNatsProcess(context, withToken);
  await expectRefusal({ natsUrl: plain.url.replace('nats:', 'tls:'), natsToken: SECRET }, /TLS .* failed/);
});

test("an account that may not use the run's subjects is told which it needs", async (context) => {
  const user = `{ user: ann, password: "${SECRET}", permissions: { publish: "other.>", subscribe: "other.>" } }`;
  const { url } = await startNatsProcess(context, { config: `authorization { users: [${user}] }` });
  await expectRefusal({ natsUrl: url.replace('//', `//ann:${SECRET}@`) }, /subscribe to layercast\.[\w-]+\.>/);
});

test('a damaged credentials file is refused at once, without a word of what it holds', async (context) => {
  const { file, config, secrets } = makeCredentials();
  const { url } = await startNatsProcess(context, { config });
  const natsCreds = scenarioFile(readFileSync(file, 'utf8').replace(secrets[1], SECRET), 'damaged.creds');
  await expectRefusal({ natsUrl: url, natsCreds }, /credentials file .* is damaged/);
});

test('a server that wants TLS first is reached, with or without being told so', async (context) => {
  const certificate = makeCertificate(context);
  // Debian's server is too old for `handshake_first`, so it stands behind a proxy that ends TLS and never hangs up.
  const { url, port } = await startNatsProcess(context, { config: `${withTls(certificate)}\nallow_non_tls: true` });
  const [cert, key] = [certificate.cert, certificate.key].map((file) => readFileSync(file));
  const proxy = createServer({ cert, key, handshakeTimeout: 600_000 }, (client) =>
    pipeline(client, connect(port, '127.0.0.1'), client, () => {}),
  );
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close());
  const natsUrl = `tls://127.0.0.1:${proxy.address().port}`;
  const run = planRun(smallSession('2s'));
  const untold = run.conductor(natsUrl, ['--nats-ca', certificate.cert, '--workers', '2']);
  expect((await runWith({ natsUrl, natsCa: certificate.cert, natsTlsFirst: true })).complete).toBe(true);
  await expectRefusal({ natsUrl, natsTlsFirst: true }, /TLS .* failed .*self-signed/);
  await expectRefusal({ natsUrl: url, natsTlsFirst: true }, 'try without --nats-tls-first');
  await run.expectSameResult(untold);
});

test.for([
  ['max_connections', 2],
  ['max_subscriptions', 1],
  ['max_subscriptions', 2],
])("a server's %s of %i is named as the cause", async ([limit, value], context) => {
  const { url } = await startNatsProcess(context, { config: `${limit}: ${value}` });
  const { status, stderr } = await planRun(smallSession('10s')).conductor(url, ['--workers', '2']).exited;
  expect([status, ...notLogLines(stderr)]).toEqual([1, expect.stringContaining(limit)]);
});

test('a conductor whose workers are kept out by max_connections says so, as they do', async (context) => {
  const { url } = await startNatsProcess(context, { config: 'max_connections: 1' });
  const run = planRun(smallSession('1s'));
  // The client may take its 5 s for a handshake to learn that it was turned away.
  const conductor = run.conductor(url, ['--no-spawn', '--workers', '1', '--start-timeout', '12s']);
  await logged(conductor, 'waiting for the workers');
  await logged(run.worker(url, 'region'), 'max_connections');
  const { status, stderr } = await conductor.exited;
  expect([status, ...notLogLines(stderr)]).toEqual([
    1,
    expect.stringMatching(/region-0 is missing: .*max_connections/),
  ]);
});

const natsUrl = 'nats://127.0.0.1:4222';
test.each([
  [{ natsUrl: `http://ann:${SECRET}@127.0.0.1` }, '--nats-url: write nats://HOST:PORT'],
  [{ natsUrl: `nats://ann:${SECRET}/x@127.0.0.1` }, 'percent-encode a password'],
  [{ natsUrl, natsTokenFile: SECRET }, '--nats-token-file: cannot read that file'],
  [{ natsUrl, natsCreds: import.meta.dirname }, '--nats-creds: cannot read that file'],
  [{ natsToken: SECRET }, '--nats-token: it needs --nats-url'],
  [{ shards: 'router=2' }, '--shards: it needs --nats or --nats-url'],
  [{ natsUrl, spawn: false }, '--no-spawn: it needs --run'],
  [{ nats: true, run: 'a.>' }, 'cannot name a run'],
  [{ nats: true, startTimeout: 'soon' }, '--start-timeout'],
  [{ nats: true, silenceTimeout: '1s' }, 'write 2s or more'],
  [{ nats: true, attempts: '0' }, 'not a count of attempts'],
  [{ attempts: '2' }, '--attempts: it needs --nats or --nats-url'],
  [{ nats: true, logLevel: 'loud' }, 'there is no level "loud"'],
])('the flags %j are bad input', (flags, message) => {
  expect(() => chooseHosting(flags)).toThrow(InputError);
  expect(() => chooseHosting(flags)).toThrow(message);
  expect(() => chooseHosting(flags)).not.toThrow(SECRET);
});
