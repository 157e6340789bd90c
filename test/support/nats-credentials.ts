import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { nkeys } from '@nats-io/transport-node';
import { scratchFolder } from './cli.ts';
import { needProgram } from './programs.ts';

const UNLIMITED = { subs: -1, data: -1, payload: -1 };
const base64 = (data) => Buffer.from(data).toString('base64url');

function signedClaim(issuer, subject, nats) {
  const claim = { iat: 1, iss: issuer.getPublicKey(), sub: subject.getPublicKey(), nats: { ...nats, version: 2 } };
  const signed = [{ typ: 'JWT', alg: 'ed25519-nkey' }, claim].map((part) => base64(JSON.stringify(part))).join('.');
  return `${signed}.${base64(issuer.sign(Buffer.from(signed)))}`;
}

/** A new operator, account and user: the server's configuration, and the user's credentials file. */
export function makeCredentials() {
  const [operator, account, user] = [nkeys.createOperator(), nkeys.createAccount(), nkeys.createUser()];
  const jwt = signedClaim(account, user, { type: 'user', ...UNLIMITED });
  const seed = Buffer.from(user.getSeed()).toString();
  const block = (name, text) => `-----BEGIN ${name}-----\n${text}\n------END ${name}------\n`;
  const file = join(scratchFolder(), 'user.creds');
  writeFileSync(file, `${block('NATS USER JWT', jwt)}\n${block('USER NKEY SEED', seed)}`);
  const accountJwt = signedClaim(operator, account, { type: 'account', limits: { ...UNLIMITED, conn: -1 } });
  const config = `
    operator: "${signedClaim(operator, operator, { type: 'operator' })}"
    resolver: MEMORY
    resolver_preload: { ${account.getPublicKey()}: "${accountJwt}" }`;
  return { file, config, secrets: [jwt, seed] };
}

/** A self-signed certificate for an IP address, and its key. */
export function makeCertificate(context, address = '127.0.0.1') {
  const folder = scratchFolder();
  const [cert, key] = ['cert.pem', 'key.pem'].map((name) => join(folder, name));
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=test';
  const flags = [...request.split(' '), '-addext', `subjectAltName=IP:${address}`, '-out', cert, '-keyout', key];
  execFileSync(needProgram(context, 'openssl'), flags, { stdio: 'pipe' });
  return { cert, key };
}
