import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';

function hostnameOf(host: string): string | undefined {
  return /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/i.exec(host)?.slice(1).join('').toLowerCase();
}

/**
 * Why a request may not be served, or undefined if it may. Any web page that the user has open can send
 * requests to a loopback port, and with DNS rebinding it can read the answers too.
 */
export function refusalOf({ host = '', origin }: IncomingHttpHeaders, listeningOn: string): string | undefined {
  const name = hostnameOf(host) ?? '';
  // Rebinding needs a name that someone else's DNS answers for. The port is free, because Compose may map it.
  const isOwnName = isIP(name) !== 0 || name === 'localhost' || name === listeningOn.toLowerCase();
  if (!isOwnName) return 'This server answers only to localhost, an IP address or the name that it listens on.';
  if (origin !== undefined && origin !== `http://${host}`) return 'This server takes no requests from other origins.';
  return undefined;
}
