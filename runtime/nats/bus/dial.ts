import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { readFileSync } from 'node:fs';
import { isIP, type Socket } from 'node:net';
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
import { DEFAULT_TIMEOUTS, OfSilence } from '../timeouts.ts';
import { isFull, TOO_MANY_CONNECTIONS, tooManyConnections, wrongCredentials } from './refusals.ts';
import { describeServers, type ServerAccess } from './server-access.ts';

const REDIAL_MILLISECONDS = 200;
const HANDSHAKE_MILLISECONDS = 5000;
/** Waiting will not mend these. */
const TLS_TROUBLE = /certificate|\btls\b|ssl|\bpem\b|altnames/i;
/** These need no looking into: there is no server, or it has heard the client out. */
const PLAIN_REFUSAL = /refused|ENOTFOUND|EAI_AGAIN|authorization/i;
/** How TLS takes a greeting in plain text, or a server that has gone meanwhile. */
const NO_HANDSHAKE = /wrong version number|packet length too long|before secure TLS connection/i;

export interface DialSettings {
  readonly access: ServerAccess;
  /** What the server's monitoring calls this connection. */
  readonly name: string;
  readonly timeoutSeconds: number;
  /** How long to wait for a server that is full, if less than for one that is absent. */
  readonly roomSeconds?: number;
  /** The client's own default would take minutes to notice a server that has gone without a word. */
  readonly pingSeconds?: number;
  readonly log?: Logger;
  readonly signal?: AbortSignal;
}

export interface Dialled {
  readonly connection: NatsConnection;
  /** With what has been learnt about the server, for further connections. */
  readonly access: ServerAccess;
}

/** Connects, waiting for a server that is not there yet. Once connected, the client redials for ever. */
export async function dial(dialling: DialSettings): Promise<Dialled> {
  const { access, timeoutSeconds, roomSeconds = Infinity, log, signal } = dialling;
  const servers = describeServers(access);
  const deadline = performance.now() + timeoutSeconds * 1000;
  const options = connectionOptions(dialling);
  const roomDeadline = Math.min(deadline, performance.now() + roomSeconds * 1000);
  let hasWarned = false;
  for (let tries = 0; ; tries++) {
    signal?.throwIfAborted();
    try {
      return await connectEitherWay(dialling, options);
    } catch (error) {
      const reason = messageOf(error).trim().split('\n')[0];
      if (error instanceof AuthorizationError) throw new RunError(wrongCredentials(access));
      if (TOO_MANY_CONNECTIONS.test(reason)) {
        if (performance.now() >= roomDeadline) throw new RunError(tooManyConnections(access));
        if (!hasWarned) log?.warn(tooManyConnections(access));
        hasWarned = true;
      } else if (TLS_TROUBLE.test(reason)) {
        const advice = NO_HANDSHAKE.test(reason) ? 'try without --nats-tls-first' : 'check --nats-ca and --nats-cert';
        throw new RunError(`TLS with the NATS server at ${servers} failed (${reason}); ${advice}`);
      }
      if (performance.now() >= deadline) {
        // Under TLS 1.3 a server turns a client certificate down after the handshake, and the client does not say so.
        const advice =
          options.tls && !reason.includes('refused')
            ? 'if it is up, it may want a client certificate that it trusts: check --nats-cert'
            : 'start one, or correct --nats-url';
        throw new RunError(`no NATS server answered at ${servers} within ${timeoutSeconds} s (${reason}); ${advice}`);
      }
      if (tries === 0) log?.info({ servers, reason }, 'waiting for the NATS server');
      await sleep(REDIAL_MILLISECONDS);
    }
  }
}

/**
 * A server that wants TLS first does not greet, and in the end hangs up. The usual way is tried before that one, since
 * a handshake that it did not ask for puts an error in a server's log.
 */
async function connectEitherWay(dialling: DialSettings, options: ConnectionOptions): Promise<Dialled> {
  try {
    return { connection: await connectOnce(options, dialling.access), access: dialling.access };
  } catch (error) {
    if (PLAIN_REFUSAL.test(messageOf(error))) throw error;
    if (await isFull(dialling.access)) throw new Error('maximum connections exceeded', { cause: error });
    if (dialling.access.tlsFirst || TLS_TROUBLE.test(messageOf(error))) throw error;
    const access = { ...dialling.access, tlsFirst: true };
    const connection = await connect(connectionOptions({ ...dialling, access })).catch((second) => {
      throw NO_HANDSHAKE.test(messageOf(second)) ? error : second;
    });
    return { connection, access };
  }
}

/** The client leaves open a socket on which no greeting came, and that would keep the process from ending. */
async function connectOnce(options: ConnectionOptions, { urls }: ServerAccess): Promise<NatsConnection> {
  const sockets: Socket[] = [];
  const note = (message: unknown): void => void sockets.push((message as { socket: Socket }).socket);
  subscribe('net.client.socket', note);
  try {
    return await connect({ ...options });
  } finally {
    unsubscribe('net.client.socket', note);
    for (const socket of sockets) {
      if (socket.bytesRead === 0 && urls.some(({ port }) => Number(port) === socket.remotePort)) socket.unref();
    }
  }
}

function connectionOptions({ access, name, pingSeconds }: DialSettings): ConnectionOptions {
  const { urls, token, creds, ca, cert, key, tlsFirst } = access;
  const login = urls.find(({ username }) => username !== '');
  const [user, pass] = [login?.username, login?.password].map((part) => (part ? decodeURIComponent(part) : undefined));
  const secure = tlsFirst || urls.some(({ protocol }) => protocol === 'tls:') || ca !== undefined || cert !== undefined;
  const tls = { caFile: ca, certFile: cert, keyFile: key, checkServerIdentity: identityCheck(urls) };
  return {
    name,
    servers: urls.map(({ host }) => host),
    // As in NATS's own tools, a user without a password is a token.
    ...(pass === undefined ? { token: token ?? user } : { user, pass }),
    ...(creds !== undefined && { authenticator: readCredentials(creds) }),
    ...(secure && { tls: { ...tls, handshakeFirst: tlsFirst } }),
    timeout: HANDSHAKE_MILLISECONDS,
    maxReconnectAttempts: -1,
    reconnectTimeWait: REDIAL_MILLISECONDS,
    reconnectJitterTLS: REDIAL_MILLISECONDS,
    pingInterval: 1000 * (pingSeconds ?? OfSilence.ping * DEFAULT_TIMEOUTS.silence),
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
