import { randomInt } from 'node:crypto';
import type { Bus, BusListener } from '../bus/bus.ts';
import type { End, Note } from '../bus/notes.ts';
import type { BusSession } from '../bus/bus-session.ts';

/** It leaves room in a session's 48 bits to count upwards. */
const LAST_FIRST_SESSION = 2 ** 47;
const HEARTBEAT_MILLISECONDS = 500;

/** Whoever has work for the workers. */
export interface AnnouncerClient extends BusListener {
  readonly attempt: number;
  /** Whether it is waiting for workers, so that the call should come often. */
  readonly calling: boolean;
  readonly orders: Note;
}

export interface Shutdown {
  readonly failure: string | undefined;
  readonly addresses: readonly number[];
  /** Whether workers that are only now connecting are told too. If not, they are meant for the next run with this id. */
  readonly latecomers: boolean;
  /** How long it is repeated for workers that have not answered, and how long it waits for a server that is away. */
  readonly seconds: number;
  readonly outageSeconds: number;
}

/**
 * Repeats the conductor's call and orders. It calls from first to last, so workers wait while it has no work for them, and
 * a shard that comes twice is found whenever it comes. A call in a new session makes every worker drop its actors.
 */
export class Announcer implements BusListener {
  session: BusSession;
  private client: AnnouncerClient | undefined = undefined;
  private attempt = 0;
  private sinceHeartbeat = 0;
  /** One that came while there was no client to hear it. */
  private failure: unknown;
  private leaving: { shutdown: Shutdown; awaited: Set<number>; secondsLeft: number; done(): void } | undefined;

  constructor(readonly bus: Bus) {
    this.session = bus.beginSession(randomInt(1, LAST_FIRST_SESSION));
    bus.listen(this);
    this.broadcast();
  }

  attach(client: AnnouncerClient): void {
    if (this.failure !== undefined) throw this.failure;
    this.client = client;
    this.broadcast();
  }

  nextSession(): void {
    this.session = this.bus.beginSession(this.session.id + 1);
    this.broadcast();
  }

  /** Sends the workers back to waiting, for this conductor's shutdown or for its successor. */
  detach(): void {
    this.client = undefined;
    this.nextSession();
  }

  tell(subject: string, note: Note): void {
    this.bus.tell(subject, note, this.session.id);
  }

  /** Tells every worker that the run is over. */
  async announceEnd(shutdown: Shutdown): Promise<void> {
    this.client = undefined;
    await new Promise<void>((done) => {
      this.leaving = { shutdown, awaited: new Set(shutdown.addresses), secondsLeft: shutdown.seconds, done };
      this.broadcast();
    });
    this.bus.announceEnd();
  }

  onNote(note: Note, from: number, session: number): void {
    const { leaving } = this;
    if (session !== this.session.id && note.type !== 'busy') return;
    if (leaving === undefined) return this.client?.onNote(note, from, session);
    if (note.type === 'hello') this.tell(this.session.subjectOf(from), endOf(leaving.shutdown));
    if (note.type === 'goodbye' && leaving.awaited.delete(from) && leaving.awaited.size === 0) leaving.done();
  }

  onTick(milliseconds: number): void {
    const { bus, client, leaving } = this;
    this.sinceHeartbeat += milliseconds;
    if (this.sinceHeartbeat >= HEARTBEAT_MILLISECONDS || leaving !== undefined || client?.calling) this.broadcast();
    if (leaving === undefined) return client?.onTick(milliseconds);
    if (bus.connected || bus.secondsAway >= leaving.shutdown.outageSeconds) leaving.secondsLeft -= milliseconds / 1000;
    if (leaving.secondsLeft <= 0 || bus.cutOff) leaving.done();
  }

  onFailure(error: unknown): void {
    this.failure ??= error;
    this.client?.onFailure(error);
  }

  private broadcast(): void {
    const { bus, client, leaving } = this;
    this.sinceHeartbeat = 0;
    this.attempt = client?.attempt ?? this.attempt;
    const call = { type: 'call', instance: bus.instance, attempt: this.attempt } as const;
    if (leaving?.shutdown.latecomers ?? true) this.tell(bus.subjects.allWorkers, call);
    const note = leaving ? endOf(leaving.shutdown) : client?.orders;
    if (note !== undefined) this.tell(bus.subjects.allWorkers, note);
  }
}

function endOf({ failure }: Shutdown): End {
  return { type: 'end', failure };
}
