import { once } from 'node:events';
import type { StatelyInspectionEvent } from '@statelyai/inspect';
import { WebSocketServer } from 'ws';
import type { Restart } from '../../runtime/run-handle.ts';
import { LocalServer, reply } from '../live/local-server.ts';
import { BRIDGE_PAGE } from './bridge-page.ts';

/** A client that comes late gets every actor, and at least this many of the latest other messages. */
const REPLAYED = 10_000;
/** A client this far behind is not reading. */
const MOST_BUFFERED_BYTES = 64 << 20;
const MOST_RECEIVED_BYTES = 1024;

/**
 * Passes inspection messages to WebSocket clients. The relay of `@statelyai/inspect` would do, but it listens on
 * every interface, takes messages from any origin and forgets the actor after 200 events.
 */
export class InspectorRelay {
  private readonly server: LocalServer;
  private readonly sockets: WebSocketServer;
  private readonly actors: string[] = [];
  private readonly latest: string[] = [];

  constructor(port: number) {
    this.server = new LocalServer({ host: '127.0.0.1', port, flags: '--inspect-port' }, (route, _, response) => {
      if (route === 'GET /') reply(response, 200, BRIDGE_PAGE, 'text/html');
      else reply(response, 404, 'Not found. The inspector is at /.\n');
    });
    this.sockets = new WebSocketServer({ noServer: true, maxPayload: MOST_RECEIVED_BYTES });
    this.server.http.on('upgrade', (request, socket, head) => {
      socket.on('error', () => socket.destroy());
      if (this.server.refusalOf(request) !== undefined) {
        return void socket.end('HTTP/1.1 403 Forbidden\r\nconnection: close\r\n\r\n', () => socket.destroy());
      }
      this.sockets.handleUpgrade(request, socket, head, (client) => {
        client.on('error', () => client.terminate());
        for (const message of [...this.actors, ...this.latest]) client.send(message);
      });
    });
  }

  /** Gives `host:port`, for both the page and the WebSocket. */
  async listen(): Promise<string> {
    await this.server.listen();
    return this.server.authority;
  }

  send(event: StatelyInspectionEvent): void {
    const message = JSON.stringify(event);
    (event.type === '@xstate.actor' ? this.actors : this.latest).push(message);
    if (this.latest.length > 2 * REPLAYED) this.latest.splice(0, REPLAYED);
    this.broadcast(message);
  }

  /** Forgets the messages so far, and tells its clients to. */
  startOver(restart: Restart): void {
    this.actors.length = this.latest.length = 0;
    this.broadcast(JSON.stringify({ type: 'layercast.restart', ...restart }));
  }

  async close(): Promise<void> {
    const { clients } = this.sockets;
    for (const client of clients) client.close(1000, 'The run has ended');
    await this.server.close(Array.from(clients, (client) => once(client, 'close')));
    for (const client of clients) client.terminate();
  }

  private broadcast(message: string): void {
    for (const client of this.sockets.clients) {
      if (client.bufferedAmount > MOST_BUFFERED_BYTES) client.terminate();
      else client.send(message);
    }
  }
}
