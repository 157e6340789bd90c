import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Worker } from 'node:worker_threads';
import { type NatsConnection, PermissionViolationError, type Subscription } from '@nats-io/transport-node';
import { messageOf, RunError } from '../../../core/errors.ts';
import { OfSilence, type Timeouts } from '../timeouts.ts';
import { type Frame, FrameKind, HEADER_BYTES, readFrame, writeFrame } from './frame.ts';
import { nameAt, Subjects } from './addresses.ts';
import { dial, type DialSettings, type Dialled } from './dial.ts';
import type { Note } from './notes.ts';
import { TOO_MANY_CONNECTIONS, TOO_MANY_SUBSCRIPTIONS, tooManyConnections, tooManySubscriptions } from './refusals.ts';
import { describeServers, type ServerAccess } from './server-access.ts';
import { BusSession } from './bus-session.ts';

const LARGEST_MESSAGE = 256 * 1024;
const TICK_MILLISECONDS = 50;
/** A longer gap between ticks means that this process stood still, which is no fault of its peers. */
const LONGEST_TICK_MILLISECONDS = 1000;
const FLUSH_MILLISECONDS = 1000;

export interface BusListener {
  /** Notes of every session come here; chunked messages only from this bus's own. */
  onNote(note: Note, from: number, session: number): void;
  onTick(milliseconds: number): void;
  onFailure(error: unknown): void;
}

type BusSettings = Omit<DialSettings, 'name' | 'pingSeconds'> & { readonly timeouts: Timeouts };

/** One process's connection to one run. Whatever is not a whole frame is dropped here. */
export class Bus {
  /** Tells apart two processes that claim one address. */
  readonly instance = randomUUID();
  connected = true;
  /** Set if the client has given up redialling. */
  cutOff = false;
  /** How long the server has been away. */
  secondsAway = 0;
  readonly subjects: Subjects;
  readonly chunkBytes: number;
  readonly servers: string;
  readonly access: ServerAccess;
  private readonly connection: NatsConnection;
  private session: BusSession | undefined = undefined;
  private listener: BusListener | undefined = undefined;
  private ticker: NodeJS.Timeout | undefined = undefined;
  private secondsBack = Infinity;
  /** Whether a redial has been refused for want of room. */
  private crowdedOut = false;
  private heartbeatThread: Worker | undefined = undefined;
  private heartbeatStarted: Promise<void> | undefined = undefined;
  private readonly turns = new Int32Array(new SharedArrayBuffer(4));

  static async open(run: string, address: number, settings: BusSettings): Promise<Bus> {
    const name = `layercast ${run} ${nameAt(address)}`;
    const dialling = { ...settings, name, pingSeconds: OfSilence.ping * settings.timeouts.silence };
    return new Bus(await dial(dialling), run, address, dialling);
  }

  private constructor(
    { connection, access }: Dialled,
    run: string,
    readonly address: number,
    private readonly dialling: DialSettings & BusSettings,
  ) {
    this.connection = connection;
    this.access = access;
    this.servers = describeServers(access);
    this.subjects = new Subjects(run);
    this.chunkBytes = Math.min(LARGEST_MESSAGE, connection.info?.max_payload ?? Infinity) - HEADER_BYTES;
  }

  get isOpen(): boolean {
    return this.listener !== undefined;
  }

  /** Whether a peer's silence can be held against it: the server is there, and has been for a while. */
  get steady(): boolean {
    return this.connected && this.secondsBack >= OfSilence.rejoining * this.dialling.timeouts.silence;
  }

  /** For a process that will wait no longer for its server. */
  outageError(): RunError {
    if (this.crowdedOut) return new RunError(tooManyConnections(this.access));
    const seconds = Math.floor(this.secondsAway);
    return new RunError(`the NATS server at ${this.servers} went away, and has not come back in ${seconds} s`);
  }

  listen(listener: BusListener): void {
    this.listener = listener;
    this.subscribe(this.subjects.of(this.address));
    // The conductor too, so that it finds out for itself if the server allows no worker enough subscriptions.
    this.subscribe(this.subjects.allWorkers);
    let last = performance.now();
    this.ticker = setInterval(() => {
      const elapsed = Math.min(performance.now() - last, LONGEST_TICK_MILLISECONDS);
      last = performance.now();
      Atomics.add(this.turns, 0, 1);
      if (this.connected) this.secondsBack += elapsed / 1000;
      else this.secondsAway += elapsed / 1000;
      this.guarded(() => {
        this.session?.messages.tick(elapsed);
        listener.onTick(elapsed);
      });
    }, TICK_MILLISECONDS);
    void this.watchConnection();
  }

  /** Ends the session that it was in. */
  beginSession(id: number): BusSession {
    this.endSession();
    return (this.session = new BusSession(this, id));
  }

  endSession(): void {
    this.session?.end();
    this.session = undefined;
  }

  /** From now on, `subject` hears `busy` each second while this process is too busy to speak. */
  addHeartbeatThread(subject: string): Promise<void> {
    return (this.heartbeatStarted ??= this.startHeartbeatThread(subject));
  }

  subscribe(subject: string): Subscription {
    return this.connection.subscribe(subject, {
      callback: (error, message) =>
        this.guarded(() => (error ? this.refused(error) : this.accept(subject, message.data))),
    });
  }

  tell(subject: string, note: Note, session: number): void {
    this.publish(subject, noteFrame(note), session);
  }

  publish(subject: string, frame: Omit<Frame, 'from' | 'session'>, session: number): void {
    // The client would only drop it when it redials.
    if (!this.connected) return;
    const { kind, channel, number, index, count, body } = frame;
    this.connection.publish(
      subject,
      writeFrame(subject, { kind, from: this.address, session, channel, number, index, count, body }),
    );
  }

  announceEnd(): void {
    if (this.connected) this.connection.publish(this.subjects.end);
  }

  async close(): Promise<void> {
    clearInterval(this.ticker);
    this.listener = undefined;
    this.endSession();
    if (this.connected) {
      this.connected = false;
      await Promise.race([this.connection.flush().catch(() => {}), sleep(FLUSH_MILLISECONDS, 0, { ref: false })]);
    }
    await Promise.all([this.connection.close(), this.heartbeatThread?.terminate()]);
  }

  private async startHeartbeatThread(subject: string): Promise<void> {
    const { startHeartbeatThread } = await import('./heartbeat-thread.ts');
    if (!this.isOpen) return;
    const { access, address, instance, turns, dialling } = this;
    const frame = writeFrame(subject, { ...noteFrame({ type: 'busy', instance }), from: address, session: 0 });
    this.heartbeatThread = startHeartbeatThread({ access, name: `${dialling.name} heartbeat`, subject, frame, turns });
    // An error loses its class between threads.
    this.heartbeatThread.on('error', (error) => this.listener?.onFailure(new RunError(messageOf(error))));
    await once(this.heartbeatThread, 'message');
  }

  private accept(subject: string, data: Uint8Array): void {
    const frame = readFrame(subject, data);
    if (frame === undefined) return;
    if (frame.kind !== FrameKind.note) {
      if (frame.session === this.session?.id) this.session.messages.accept(frame);
      return;
    }
    const note = parseNote(frame.body);
    if (note !== undefined) this.listener?.onNote(note, frame.from, frame.session);
  }

  /** An error that escaped into the client would silently end its reading. */
  private guarded(action: () => void): void {
    try {
      if (this.isOpen) action();
    } catch (error) {
      this.listener?.onFailure(error);
    }
  }

  private refused(error: Error): void {
    if (error instanceof PermissionViolationError) {
      const advice = `the account must be allowed to publish and subscribe to ${this.subjects.everything}`;
      this.listener?.onFailure(new RunError(`the NATS server at ${this.servers} said "${error.message}"; ${advice}`));
    } else if (TOO_MANY_SUBSCRIPTIONS.test(error.message)) {
      this.listener?.onFailure(new RunError(tooManySubscriptions(this.access)));
    } else if (TOO_MANY_CONNECTIONS.test(error.message)) this.crowdedOut = true;
  }

  private async watchConnection(): Promise<void> {
    for await (const status of this.connection.status()) {
      if (!this.isOpen) return;
      if (status.type === 'error') this.refused(status.error);
      if (!this.isOpen || (status.type !== 'disconnect' && status.type !== 'reconnect')) continue;
      this.connected = status.type === 'reconnect';
      if (this.connected) [this.secondsAway, this.secondsBack, this.crowdedOut] = [0, 0, false];
      this.dialling.log?.info(
        { server: status.server },
        this.connected ? 'reconnected to NATS' : 'lost NATS; redialling',
      );
    }
    this.connected = false;
    this.cutOff = true;
    const reason = messageOf((await this.connection.closed()) ?? 'no reason given');
    this.listener?.onFailure(new RunError(`the NATS server at ${this.servers} closed the connection: ${reason}`));
  }
}

function noteFrame(note: Note): Omit<Frame, 'from' | 'session'> {
  return { kind: FrameKind.note, channel: 0, number: 0, index: 0, count: 0, body: Buffer.from(JSON.stringify(note)) };
}

function parseNote(body: Uint8Array): Note | undefined {
  try {
    return (JSON.parse(Buffer.from(body).toString()) as Note | null) ?? undefined;
  } catch {
    return undefined;
  }
}
