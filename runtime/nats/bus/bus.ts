import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Worker } from 'node:worker_threads';
import { type NatsConnection, PermissionViolationError, type Subscription } from '@nats-io/transport-node';
import { messageOf, RunError } from '../../../core/errors.ts';
import { type Frame, FrameKind, HEADER_BYTES, readFrame, writeFrame } from './frame.ts';
import { nameAt, Subjects } from './addresses.ts';
import { dial, type Dialling } from './dial.ts';
import type { Note } from './messages.ts';
import { ParcelPost, type Publisher } from './parcel-post.ts';
import { describeServers } from './server-access.ts';

const LARGEST_MESSAGE = 256 * 1024;
const TICK_MILLISECONDS = 50;
/** A longer gap between ticks means that this process stood still, which is no fault of its peers. */
const LONGEST_TICK_MILLISECONDS = 1000;
const FLUSH_MILLISECONDS = 1000;

export interface BusListener {
  /** Notes of every session come here; parcels only from this bus's own. */
  onNote(note: Note, from: number, session: number): void;
  onTick(milliseconds: number): void;
  onFailure(error: unknown): void;
}

/** One process's connection to one run. Whatever is not a whole frame is dropped here. */
export class Bus implements Publisher {
  /** 0 until a worker has been welcomed. */
  session = 0;
  connected = true;
  readonly subjects: Subjects;
  readonly post = new ParcelPost(this);
  readonly pieceBytes: number;
  readonly servers: string;
  private listener: BusListener | undefined = undefined;
  private ticker: NodeJS.Timeout | undefined = undefined;
  private standIn: Worker | undefined = undefined;
  private readonly turns = new Int32Array(new SharedArrayBuffer(4));

  static async open(run: string, address: number, settings: Omit<Dialling, 'name'>): Promise<Bus> {
    const dialling = { ...settings, name: `layercast ${run} ${nameAt(address)}` };
    return new Bus(await dial(dialling), run, address, dialling);
  }

  private constructor(
    private readonly connection: NatsConnection,
    run: string,
    readonly address: number,
    private readonly dialling: Dialling,
  ) {
    this.servers = describeServers(dialling.access);
    this.subjects = new Subjects(run);
    this.pieceBytes = Math.min(LARGEST_MESSAGE, connection.info?.max_payload ?? Infinity) - HEADER_BYTES;
  }

  get isOpen(): boolean {
    return this.listener !== undefined;
  }

  listen(listener: BusListener): void {
    this.listener = listener;
    this.subscribe(this.subjectOf(this.address));
    let last = performance.now();
    this.ticker = setInterval(() => {
      const elapsed = Math.min(performance.now() - last, LONGEST_TICK_MILLISECONDS);
      last = performance.now();
      Atomics.add(this.turns, 0, 1);
      this.guarded(() => {
        this.post.tick(elapsed);
        listener.onTick(elapsed);
      });
    }, TICK_MILLISECONDS);
    void this.watchConnection();
  }

  /** From now on, `subject` hears `busy` each second while this process is too busy to speak. */
  async hireStandIn(subject: string): Promise<void> {
    const { startStandIn } = await import('./stand-in.ts');
    if (!this.isOpen) return;
    const { address, session, turns, dialling } = this;
    const frame = writeFrame(subject, { ...noteFrame({ type: 'busy' }), from: address, session });
    const errand = { access: dialling.access, name: `${dialling.name} stand-in`, subject, frame, turns };
    this.standIn = startStandIn(errand).on('error', (error) => this.listener?.onFailure(error));
    await once(this.standIn, 'message');
  }

  subscribe(subject: string): Subscription {
    return this.connection.subscribe(subject, {
      callback: (error, message) =>
        this.guarded(() => (error ? this.refused(error) : this.accept(subject, message.data))),
    });
  }

  subjectOf(address: number): string {
    return this.subjects.of(address);
  }

  tell(subject: string, note: Note, session = this.session): void {
    this.publish(subject, noteFrame(note), session);
  }

  publish(subject: string, frame: Omit<Frame, 'from' | 'session'>, session = this.session): void {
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
    if (this.connected) {
      this.connected = false;
      await Promise.race([this.connection.flush().catch(() => {}), sleep(FLUSH_MILLISECONDS, 0, { ref: false })]);
    }
    await Promise.all([this.connection.close(), this.standIn?.terminate()]);
  }

  private accept(subject: string, data: Uint8Array): void {
    const frame = readFrame(subject, data);
    if (frame === undefined) return;
    if (frame.kind !== FrameKind.note) {
      if (frame.session === this.session) this.post.accept(frame);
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
    const advice = `the account must be allowed to publish and subscribe to ${this.subjects.everything}`;
    this.listener?.onFailure(new RunError(`the NATS server at ${this.servers} said "${error.message}"; ${advice}`));
  }

  private async watchConnection(): Promise<void> {
    for await (const status of this.connection.status()) {
      if (!this.isOpen) return;
      if (status.type === 'error' && status.error instanceof PermissionViolationError) this.refused(status.error);
      if (status.type !== 'disconnect' && status.type !== 'reconnect') continue;
      this.connected = status.type === 'reconnect';
      this.dialling.log?.info(
        { server: status.server },
        this.connected ? 'reconnected to NATS' : 'lost NATS; redialling',
      );
    }
    this.connected = false;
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
