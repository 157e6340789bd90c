// What a server's refusals mean, and what to do about each.
import { connect } from 'node:net';
import { describeServers, type ServerAccess } from './server-access.ts';

export const TOO_MANY_CONNECTIONS = /maximum .*connections/i;
export const TOO_MANY_SUBSCRIPTIONS = /maximum subscriptions/i;

const LISTENING_MILLISECONDS = 500;

/**
 * Whether a server is at its max_connections. It says so right after its greeting, in plain text, and hangs up. The
 * client is writing by then, and reports only a broken pipe, a timeout or a failure of TLS.
 */
export async function isFull({ urls }: ServerAccess): Promise<boolean> {
  const listen = ({ hostname, port }: URL): Promise<string> =>
    new Promise((resolve) => {
      let heard = '';
      const socket = connect({ host: hostname.replace(/^\[|\]$/g, ''), port: Number(port) });
      socket.setTimeout(LISTENING_MILLISECONDS, () => socket.destroy());
      socket.on('data', (text) => (heard += text)).on('error', () => {});
      socket.on('close', () => resolve(heard));
    });
  return (await Promise.all(urls.map(listen))).some((heard) => /^-ERR 'maximum connections/im.test(heard));
}

export function tooManyConnections(access: ServerAccess): string {
  const need = 'a run takes one for each process, and two with 1,000 nodes or more';
  return `the NATS server at ${describeServers(access)} has reached its max_connections; raise it or use fewer workers: ${need}`;
}

export function tooManySubscriptions(access: ServerAccess): string {
  const need = 'a process takes two, and a worker one more for each multicast group that it receives';
  return `the NATS server at ${describeServers(access)} refused a subscription beyond its max_subscriptions; raise it: ${need}`;
}

export function wrongCredentials(access: ServerAccess): string {
  return `the NATS server at ${describeServers(access)} refused the credentials; ${credentialsAdvice(access)}`;
}

function credentialsAdvice({ urls, token, creds }: ServerAccess): string {
  const login = urls.find(({ username }) => username !== '');
  if (creds !== undefined) return 'check that --nats-creds is for this server, and has not expired';
  if (login?.password) return 'check the user and the password in --nats-url, and percent-encode the password';
  if (token !== undefined) return 'check the token (--nats-token, --nats-token-file or LAYERCAST_NATS_TOKEN)';
  if (login) return 'check the token in --nats-url; a user needs a password, as in nats://USER:PASSWORD@HOST';
  return 'none were given: it may want --nats-token, --nats-creds, or nats://USER:PASSWORD@HOST';
}
