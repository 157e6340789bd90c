import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { InputError, messageOf } from '../../core/errors.ts';
import { refusalOf } from './request-guard.ts';

/** How long a slow reader gets to take the last messages. */
const CLOSING_MILLISECONDS = 3000;
const WILDCARDS: Readonly<Record<string, string>> = { '0.0.0.0': '127.0.0.1', '::': '::1' };

export interface Address {
  readonly host: string;
  /** 0 is any free port. */
  readonly port: number;
  /** The flags that set them, for messages. */
  readonly flags: string;
}

export function reply(response: ServerResponse, status: number, body: string, type = 'text/plain'): void {
  response.writeHead(status, { 'content-type': `${type}; charset=utf-8` }).end(body);
}

/** An HTTP server for pages of its own origin only. */
export class LocalServer {
  readonly http: Server;

  constructor(
    private readonly address: Address,
    serve: (route: string, request: IncomingMessage, response: ServerResponse) => void,
  ) {
    this.http = createServer((request, response) => {
      response.setHeader('cache-control', 'no-store');
      response.setHeader('x-content-type-options', 'nosniff');
      response.setHeader('x-frame-options', 'DENY');
      const refusal = this.refusalOf(request);
      if (refusal === undefined) serve(`${request.method} ${request.url?.split('?')[0]}`, request, response);
      else reply(response, 403, `${refusal}\n`);
    });
  }

  /** `host:port`, as a browser on this machine would write it. */
  get authority(): string {
    const host = WILDCARDS[this.address.host] ?? this.address.host;
    return `${isIPv6(host) ? `[${host}]` : host}:${(this.http.address() as AddressInfo).port}`;
  }

  refusalOf({ headers }: IncomingMessage): string | undefined {
    return refusalOf(headers, this.address.host);
  }

  async listen(): Promise<void> {
    const { host, port, flags } = this.address;
    try {
      await once(this.http.listen(port, host), 'listening');
    } catch (error) {
      const reason = (error as NodeJS.ErrnoException).code === 'EADDRINUSE' ? 'the port is in use' : messageOf(error);
      throw new InputError(`cannot listen on ${host}, port ${port}: ${reason}; choose another with ${flags}`);
    }
  }

  /** Waits a little for `lastMessages` to leave, and then cuts every connection. */
  async close(lastMessages: readonly Promise<unknown>[]): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    const patience = new Promise((done) => (timer = setTimeout(done, CLOSING_MILLISECONDS)));
    await Promise.race([Promise.allSettled(lastMessages), patience]);
    clearTimeout(timer);
    this.http.close();
    this.http.closeAllConnections();
  }
}
