import { InputError } from '../../../core/errors.ts';

/** How to reach a NATS server. It holds secrets: show only `describeServers` of it. */
export interface ServerAccess {
  /** One server, or several of a cluster. Each may hold a user and a password. */
  readonly urls: readonly URL[];
  readonly token?: string;
  /** These four are paths. */
  readonly creds?: string;
  readonly ca?: string;
  readonly cert?: string;
  readonly key?: string;
  /** Set if the server is known to say nothing until TLS is up. */
  readonly tlsFirst?: boolean;
}

const DEFAULT_PORT = '4222';

export function parseServerUrls(text: string): URL[] {
  return text.split(',').map((part) => {
    const spelt = part.includes('://') ? part.trim() : `nats://${part.trim()}`;
    const url = URL.canParse(spelt) ? new URL(spelt) : undefined;
    if (!url || !isServerUrl(url)) {
      // The text is not repeated, since a password may be anywhere in a malformed address.
      const message =
        'write nats://HOST:PORT or tls://HOST:PORT, with commas between several; percent-encode a password in it';
      throw new InputError([{ source: '--nats-url', message }]);
    }
    url.port ||= DEFAULT_PORT;
    return url;
  });
}

export function describeServers({ urls }: ServerAccess): string {
  return urls.map(({ protocol, host }) => `${protocol}//${host}`).join(', ');
}

function isServerUrl({ protocol, hostname, pathname, search, hash, username, password }: URL): boolean {
  const strayPercent = /%(?![0-9a-f]{2})/i.test(`${username}:${password}`);
  return /^(nats|tls):$/.test(protocol) && hostname !== '' && /^\/?$/.test(pathname + search + hash) && !strayPercent;
}
