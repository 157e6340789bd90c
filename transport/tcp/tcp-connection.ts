import { Ecn, type TransportPacket } from '../../core/packet.ts';
import { SECOND, type Time } from '../../core/time.ts';
import { sealValue, type Value } from '../../core/value.ts';
import type { Path } from './path.ts';
import type { TcpSettings } from './settings.ts';
import { type ReceiverOwner, TcpReceiver } from './tcp-receiver.ts';
import { type Edges, headerOf, SEGMENT_GROUP, synBytes, TCP_HEADER_BYTES, TcpFlag } from './tcp-segment.ts';
import { type SenderOwner, TcpSender } from './tcp-sender.ts';
import type { TcpTally } from './tcp-tally.ts';

/** `closed` by both ends in good order, `refused` because nothing listens, or `reset` by the other end. */
export type CloseCause = 'closed' | 'refused' | 'reset';

/** What an application hears of a connection. */
export interface ConnectionHandlers {
  /** The handshake is done. */
  onOpen?(): void;
  /** The message of a write, just before the first of its bytes. */
  onMessage?(message: Value): void;
  /** So many more bytes have come in order. */
  onBytes?(bytes: number): void;
  /** All that was written has been acknowledged. */
  onDrained?(): void;
  /** The other end will write no more. This one still may, until it closes too. */
  onEnd?(): void;
  /** The last call. An end's own `abort` brings none. */
  onClose?(cause: CloseCause): void;
}

export interface ConnectionOwner {
  readonly path: Path;
  readonly settings: TcpSettings;
  readonly tally?: TcpTally | undefined;
  forget(connection: TcpConnection): void;
}

const enum State {
  synSent,
  synReceived,
  established,
  /** It has ended in good order, and acknowledges what the other end may still repeat. */
  timeWait,
  closed,
}

/** RFC 9293, section 3.4.2: twice a segment's longest life. */
const TIME_WAIT: Time = 240 * SECOND;

/** A message, or with none the FIN, that has come ahead of its place in the stream. */
interface Marker {
  readonly place: number;
  readonly message: Value | undefined;
}

/**
 * One end of a connection: its handshake, its close, and the order of what the application hears. A `TcpSender` and a
 * `TcpReceiver` carry the two streams. Only lengths and messages travel, never the bytes themselves.
 */
export class TcpConnection implements SenderOwner, ReceiverOwner {
  /** What the application has been told of. */
  bytesRead = 0;
  /** What has gone at least once. A FIN counts as a byte. */
  bytesSent = 0;
  readonly path: Path;
  readonly settings: TcpSettings;
  private state: State = State.synSent;
  private handlers: ConnectionHandlers = {};
  private readonly receiver: TcpReceiver;
  /** An end that accepts has none until it writes. */
  private sender: TcpSender | undefined = undefined;
  /** In order of place. Undefined while there is none. */
  private markers: Marker[] | undefined = undefined;
  /** The `options` of its segments. */
  private acknowledged: Edges | undefined = undefined;
  private hasEnded = false;
  private isClosing = false;
  /** Only at an end that accepts: the latest SYN, when the first came, and the time from then to the next packet. */
  private syn: TransportPacket | undefined = undefined;
  private acceptedAt: Time = 0;
  private handshakeTime: Time = 0;

  constructor(
    private readonly stack: ConnectionOwner,
    readonly key: number,
  ) {
    this.path = stack.path;
    this.settings = stack.settings;
    this.receiver = new TcpReceiver(this);
  }

  get isClosed(): boolean {
    return this.state >= State.timeWait;
  }

  /**
   * `bytes` is a whole number from 1, or Infinity for a stream without an end. A `message` is plain data that stands for
   * a few of the first bytes, such as a request. A write to a connection that has ended comes to nothing.
   */
  write(bytes: number, message?: unknown): void {
    if (!(bytes >= 1 && Math.floor(bytes) === bytes)) throw new RangeError(`cannot write ${bytes} bytes`);
    if (this.isClosing) throw new RangeError('cannot write after close');
    if (!this.isClosed) this.startedSender().write(bytes, message === undefined ? undefined : sealValue(message));
  }

  /** Sends a FIN after all that was written. This end goes on reading. */
  close(): void {
    if (this.isClosing || this.isClosed) return;
    this.isClosing = true;
    this.startedSender().finish();
  }

  /** Ends it at once, in both directions, and tells the other end. */
  abort(): void {
    if (this.isClosed) return;
    this.sendControl(TCP_HEADER_BYTES, TcpFlag.reset, 0, 0, [0, this.bytesSent]);
    this.end();
  }

  /**
   * For the end that opened a connection, once it has drained, if the other end has written nothing. It opens a new one on
   * the same ports with no FIN, and the segments' numbers go on (RFC 6191).
   */
  reopen(): void {
    this.state = State.synSent;
    this.startedSender().open();
  }

  // The rest is for its stack and its two halves.

  connect(handlers: ConnectionHandlers): void {
    this.handlers = handlers;
    this.sender = new TcpSender(this, this.stack.tally);
    this.sender.open();
  }

  accept(syn: TransportPacket, listener: (connection: TcpConnection) => ConnectionHandlers): void {
    this.state = State.synReceived;
    this.acceptedAt = this.path.host.now;
    this.onSyn(syn);
    this.handlers = listener(this);
    // Only a sender repeats the answer, and the other end may have nothing more to say.
    if (this.handlers.onOpen !== undefined && !this.isClosed) this.startedSender();
  }

  receive(packet: TransportPacket): void {
    const { flags } = packet;
    if (this.state === State.timeWait) return void (packet.group === SEGMENT_GROUP && this.receiver.onSegment(packet));
    if (flags & TcpFlag.reset) return this.onReset();
    if (flags & TcpFlag.syn) return flags & TcpFlag.ack ? this.onSynAck(packet) : this.onSyn(packet);
    if (this.state === State.synReceived) this.onHandshakeAck();
    if (this.state !== State.established) return;
    if (packet.group === SEGMENT_GROUP) this.onSegment(packet);
    else this.sender?.onAck(packet);
  }

  sendSyn(segment: number): void {
    const { ecn, sack } = this.settings;
    const { syn } = this;
    if (syn === undefined) {
      return this.sendControl(
        synBytes(sack),
        TcpFlag.syn | (ecn ? TcpFlag.ecnEcho | TcpFlag.windowReduced : 0),
        segment,
        0,
      );
    }
    const flags = TcpFlag.ack | TcpFlag.syn | (syn.flags & TcpFlag.ecnEcho);
    this.sendControl(synBytes(sack), flags, syn.tag + 1, sack ? syn.sentAt : 0);
  }

  sendSegment(size: number, flags: number, segment: number, shortfall: number, message: Value | undefined): void {
    const { ecn, variant } = this.settings;
    const read = this.bytesRead + Number(this.hasEnded);
    if (read > 0 && this.acknowledged?.[0] !== read) this.acknowledged = [read];
    const header = headerOf(this.key, flags, segment, shortfall, this.acknowledged);
    if (ecn) header.ecn = variant === 'dctcp' ? Ecn.l4s : Ecn.capable;
    header.body = message;
    this.path.sendSegment(size, header);
  }

  sendControl(size: number, flags: number, tag: number, stamp: number, edges?: Edges): void {
    this.path.sendControl(size, headerOf(this.key, flags, tag, stamp, edges));
  }

  onDrained(): void {
    if (this.isClosing && this.hasEnded) this.end('closed');
    else this.handlers.onDrained?.();
  }

  private startedSender(): TcpSender {
    if (this.sender !== undefined) return this.sender;
    const sender = (this.sender = new TcpSender(this, this.stack.tally));
    sender.follow(this.state === State.established ? this.handshakeTime : undefined);
    return sender;
  }

  private onSyn(syn: TransportPacket): void {
    if (this.receiver.followSyn(syn.tag)) this.bytesRead = 0;
    this.syn = syn;
    this.sendSyn(0);
  }

  /** The first segment stands for the handshake's last ACK. An end that has none sends that by itself. */
  private onSynAck(packet: TransportPacket): void {
    const sender = this.sender as TcpSender;
    if (this.state === State.synSent && sender.onSynAck(packet)) {
      this.state = State.established;
      this.handlers.onOpen?.();
    }
    if (this.state === State.established && !sender.hasWritten) this.receiver.acknowledge();
  }

  private onHandshakeAck(): void {
    this.state = State.established;
    this.handshakeTime = this.path.host.now - this.acceptedAt;
    this.sender?.start(this.handshakeTime);
    this.handlers.onOpen?.();
  }

  /** An end that had all it needed has only missed the last ACK. */
  private onReset(): void {
    const isOver = this.hasEnded && this.sender?.lacksOnlyFin === true;
    this.end(this.state === State.synSent ? 'refused' : isOver ? 'closed' : 'reset');
  }

  private onSegment(packet: TransportPacket): void {
    const { receiver } = this;
    if (!receiver.onSegment(packet)) return;
    if (packet.body !== undefined || packet.flags & TcpFlag.fin) this.addMarker(packet);
    const { bytesInOrder } = receiver;
    while (this.markers !== undefined && this.markers[0].place < bytesInOrder) {
      const { place, message } = this.markers.shift() as Marker;
      if (this.markers.length === 0) this.markers = undefined;
      this.readUpTo(place);
      if (this.isClosed) return;
      if (message === undefined) return this.onFin();
      this.handlers.onMessage?.(message);
    }
    this.readUpTo(bytesInOrder);
  }

  private addMarker({ tag, stamp, body }: TransportPacket): void {
    const place = this.receiver.placeOf(tag, stamp);
    const markers = (this.markers ??= []);
    markers.splice(markers.findLastIndex((marker) => marker.place < place) + 1, 0, { place, message: body as Value });
  }

  private readUpTo(place: number): void {
    const bytes = place - this.bytesRead;
    if (bytes === 0 || this.isClosed) return;
    this.bytesRead = place;
    this.handlers.onBytes?.(bytes);
  }

  private onFin(): void {
    this.hasEnded = true;
    this.handlers.onEnd?.();
    if (this.isClosing && !this.isClosed && this.sender?.isDrained) this.end('closed');
  }

  private end(cause?: CloseCause): void {
    this.state = cause === 'closed' ? State.timeWait : State.closed;
    this.sender?.stop();
    this.sender = undefined;
    this.receiver.stop();
    if (cause === 'closed') this.path.host.timer(() => this.stack.forget(this)).start(TIME_WAIT);
    else this.stack.forget(this);
    if (cause !== undefined) this.handlers.onClose?.(cause);
  }
}
