import { readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { checkServerIdentity } from 'node:tls';
import {
  type Authenticator,
  AuthorizationError,
  connect,
  type ConnectionOptions,
  credsAuthenticator,
  type NatsConnection,
} from '@nats-io/transport-node';
import type { Logger } from 'pino';
import { InputError, messageOf, RunError } from '../../../core/errors.ts';
import { describeServers, type ServerAccess } from './server-access.ts';

const REDIAL_MILLISECONDS = 200;
const HANDSHAKE_MILLISECONDS = 5000;
/** The client's own default would take minutes to notice a server that has gone without a word. */
const PING_MILLISECONDS = 2000;
/** Waiting will not mend these. */
const TLS_TROUBLE = /certificate|\btls\b|ssl|\bpem\b|altnames/i;

export interface Dialling {
  readonly access: ServerAccess;
  /** What the server's monitoring calls this connection. */
  readonly name: string;
  readonly patienceSeconds: number;
  readonly log?: Logger;
  readonly signal?: AbortSignal;
}

/** Connects, waiting for a server that is not there yet. Once connected, the client redials for ever. */
export async function dial({ access, name, patienceSeconds, log, signal }: Dialling): Promise<NatsConnection> {
  const servers = describeServers(access);
  const deadline = performance.now() + patienceSeconds * 1000;
  const options = connectionOptions(access, name);
  for (let attempt = 0; ; attempt++) {
    signal?.throwIfAborted();
    try {
      return await connect({ ...options });
    } catch (error) {
      const reason = messageOf(error).trim().split('\n')[0];
      if (error instanceof AuthorizationError) {
        throw new RunError(`the NATS server at ${servers} refused the credentials; check --nats-token or --nats-creds`);
      }
      if (TLS_TROUBLE.test(reason)) {
        throw new RunError(
          `TLS with the NATS server at ${servers} failed (${reason}); check --nats-ca and --nats-cert`,
        );
      }
      if (performance.now() >= deadline) {
        // Under TLS 1.3 a server turns a client certificate down after the handshake, and the client does not say so.
        const advice =
          options.tls && !reason.includes('refused')
            ? 'if it is up, it may want a client certificate that it trusts: check --nats-cert'
            : 'start one, or correct --nats-url';
        throw new RunError(`no NATS server answered at ${servers} within ${patienceSeconds} s (${reason}); ${advice}`);
      }
      if (attempt === 0) log?.info({ servers, reason }, 'waiting for the NATS server');
      await sleep(REDIAL_MILLISECONDS);
    }
  }
}

function connectionOptions({ urls, token, creds, ca, cert, key }: ServerAccess, name: string): ConnectionOptions {
  const login = urls.find(({ username }) => username !== '');
  const [user, pass] = [login?.username, login?.password].map((part) => (part ? decodeURIComponent(part) : undefined));
  const secure = urls.some(({ protocol }) => protocol === 'tls:') || ca !== undefined || cert !== undefined;
  const tls = { caFile: ca, certFile: cert, keyFile: key, checkServerIdentity: identityCheck(urls) };
  return {
    name,
    servers: urls.map(({ host }) => host),
    // As in NATS's own tools, a user without a password is a token.
    ...(pass === undefined ? { token: token ?? user } : { user, pass }),
    ...(creds !== undefined && { authenticator: readCredentials(creds) }),
    ...(secure && { tls }),
    timeout: HANDSHAKE_MILLISECONDS,
    maxReconnectAttempts: -1,
    reconnectTimeWait: REDIAL_MILLISECONDS,
    reconnectJitterTLS: REDIAL_MILLISECONDS,
    pingInterval: PING_MILLISECONDS,
    maxPingOut: 3,
    noEcho: true,
  };
}

/** The client gives TLS no name for a server that it dials by IP address, and Node then expects "localhost". */
function identityCheck(urls: readonly URL[]): typeof checkServerIdentity {
  const unnamed = urls
    .map(({ hostname }) => hostname.replace(/^\[|\]$/g, ''))
    .filter((host) => isIP(host) !== 0 || host === 'localhost');
  return (name, certificate) => {
    const hosts = name === 'localhost' && unnamed.length > 0 ? unnamed : [name];
    const errors = hosts.map((host) => checkServerIdentity(host, certificate));
    return errors.includes(undefined) ? undefined : errors[0];
  };
}

function readCredentials(file: string): Authenticator {
  const authenticator = credsAuthenticator(readFileSync(file));
  try {
    // The client reads the file only in a handshake, where a fault would look like a server that is not there.
    authenticator('trial');
  } catch {
    throw new InputError(`the credentials file ${file} is damaged; export it again, as with \`nsc generate creds\``);
  }
  return authenticator;
}
