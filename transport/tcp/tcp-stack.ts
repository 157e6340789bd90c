import type { Packet, TransportPacket } from '../../core/packet.ts';
import type { Endpoint, Figures } from '../../core/protocol.ts';
import type { Path } from './path.ts';
import type { TcpSettings } from './settings.ts';
import { type ConnectionHandlers, type ConnectionOwner, TcpConnection } from './tcp-connection.ts';
import { headerOf, TCP_HEADER_BYTES, TcpFlag } from './tcp-segment.ts';
import type { TcpTally } from './tcp-tally.ts';

/** Takes a connection that the other end has asked for. It may write at once. */
export type Listener = (connection: TcpConnection) => ConnectionHandlers;

/**
 * TCP at one end of a unicast flow, with any number of connections to the other end. Either end may `listen` and
 * `connect`. Pass it every packet, or make it the endpoint.
 */
export class TcpStack implements Endpoint, ConnectionOwner {
  /** Of the last packet, which is mostly that of the next. */
  private latest: TcpConnection | undefined = undefined;
  private readonly connections = new Map<number, TcpConnection>();
  private listener: Listener | undefined = undefined;
  private nextKey: number;

  /** A `tally` counts and plots what all its connections send. */
  constructor(
    readonly path: Path,
    readonly settings: TcpSettings,
    readonly tally?: TcpTally,
  ) {
    this.nextKey = path.firstKey;
  }

  listen(listener: Listener): this {
    this.listener = listener;
    return this;
  }

  /** What is written before the handshake is done waits for it. */
  connect(handlers: ConnectionHandlers): TcpConnection {
    const connection = this.add(this.nextKey);
    this.nextKey += 2;
    connection.connect(handlers);
    return connection;
  }

  onData(packet: Packet): void {
    this.onControl(packet);
  }

  onControl(given: Packet): void {
    const packet = given as TransportPacket;
    if (this.latest?.key !== packet.flowKey) this.latest = this.connections.get(packet.flowKey);
    if (this.latest === undefined) this.onStranger(packet);
    else this.latest.receive(packet);
  }

  figures(): Figures {
    return this.tally?.figures() ?? {};
  }

  /** For a connection that has ended. */
  forget({ key }: TcpConnection): void {
    this.connections.delete(key);
    this.latest = undefined;
  }

  private add(key: number): TcpConnection {
    const connection = new TcpConnection(this, key);
    this.connections.set(key, connection);
    return connection;
  }

  /** RFC 9293, section 3.5.2. */
  private onStranger(packet: TransportPacket): void {
    const { flags, flowKey } = packet;
    if (flags & TcpFlag.reset) return;
    const asksToOpen = (flags & (TcpFlag.syn | TcpFlag.ack)) === TcpFlag.syn;
    if (asksToOpen && this.listener !== undefined) this.add(flowKey).accept(packet, this.listener);
    else this.path.sendControl(TCP_HEADER_BYTES, headerOf(flowKey, TcpFlag.reset, 0, 0));
  }
}
