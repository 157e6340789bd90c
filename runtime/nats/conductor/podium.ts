import { randomInt } from 'node:crypto';
import type { Bus, BusListener } from '../bus/bus.ts';
import type { End, Note } from '../bus/messages.ts';
import type { Session } from '../bus/session.ts';

/** It leaves room in a session's 48 bits to count upwards. */
const LAST_FIRST_SESSION = 2 ** 47;
const HEARTBEAT_MILLISECONDS = 500;

/** Whoever has work for the workers. */
export interface Chair extends BusListener {
  readonly attempt: number;
  /** Whether it is waiting for workers, so that the call should come often. */
  readonly calling: boolean;
  readonly orders: Note;
}

export interface Farewell {
  readonly failure: string | undefined;
  readonly addresses: readonly number[];
  /** Whether workers that are only now arriving are told too. If not, they are meant for the next run with this id. */
  readonly latecomers: boolean;
  /** How long it is repeated for workers that have not answered, and how long it waits for a server that is away. */
  readonly seconds: number;
  readonly outageSeconds: number;
}

/**
 * The conductor's presence on the bus. It calls from first to last, so workers wait while it has no work for them, and
 * a shard that comes twice is found whenever it comes. A call in a new session makes every worker drop its actors.
 */
export class Podium implements BusListener {
  session: Session;
  private chair: Chair | undefined = undefined;
  private attempt = 0;
  private sinceHeartbeat = 0;
  /** One that came while there was no chair to hear it. */
  private failure: unknown;
  private leaving: { farewell: Farewell; awaited: Set<number>; secondsLeft: number; done(): void } | undefined;

  constructor(readonly bus: Bus) {
    this.session = bus.beginSession(randomInt(1, LAST_FIRST_SESSION));
    bus.listen(this);
    this.broadcast();
  }

  seat(chair: Chair): void {
    if (this.failure !== undefined) throw this.failure;
    this.chair = chair;
    this.broadcast();
  }

  nextSession(): void {
    this.session = this.bus.beginSession(this.session.id + 1);
    this.broadcast();
  }

  /** Sends the workers back to waiting, for this conductor's farewell or for its successor. */
  adjourn(): void {
    this.chair = undefined;
    this.nextSession();
  }

  tell(subject: string, note: Note): void {
    this.bus.tell(subject, note, this.session.id);
  }

  /** Tells every worker that the run is over. */
  async dismiss(farewell: Farewell): Promise<void> {
    this.chair = undefined;
    await new Promise<void>((done) => {
      this.leaving = { farewell, awaited: new Set(farewell.addresses), secondsLeft: farewell.seconds, done };
      this.broadcast();
    });
    this.bus.announceEnd();
  }

  onNote(note: Note, from: number, session: number): void {
    const { leaving } = this;
    if (session !== this.session.id && note.type !== 'busy') return;
    if (leaving === undefined) return this.chair?.onNote(note, from, session);
    if (note.type === 'hello') this.tell(this.session.subjectOf(from), endOf(leaving.farewell));
    if (note.type === 'goodbye' && leaving.awaited.delete(from) && leaving.awaited.size === 0) leaving.done();
  }

  onTick(milliseconds: number): void {
    const { bus, chair, leaving } = this;
    this.sinceHeartbeat += milliseconds;
    if (this.sinceHeartbeat >= HEARTBEAT_MILLISECONDS || leaving !== undefined || chair?.calling) this.broadcast();
    if (leaving === undefined) return chair?.onTick(milliseconds);
    if (bus.connected || bus.secondsAway >= leaving.farewell.outageSeconds) leaving.secondsLeft -= milliseconds / 1000;
    if (leaving.secondsLeft <= 0 || bus.cutOff) leaving.done();
  }

  onFailure(error: unknown): void {
    this.failure ??= error;
    this.chair?.onFailure(error);
  }

  private broadcast(): void {
    const { bus, chair, leaving } = this;
    this.sinceHeartbeat = 0;
    this.attempt = chair?.attempt ?? this.attempt;
    const call = { type: 'call', instance: bus.instance, attempt: this.attempt } as const;
    if (leaving?.farewell.latecomers ?? true) this.tell(bus.subjects.allWorkers, call);
    const note = leaving ? endOf(leaving.farewell) : chair?.orders;
    if (note !== undefined) this.tell(bus.subjects.allWorkers, note);
  }
}

function endOf({ failure }: Farewell): End {
  return { type: 'end', failure };
}
