import { type Frame, FrameKind } from './frame.ts';

/** Pieces sent before the peer must ask for more. A server cuts off a consumer that falls far behind. */
const BURST = 8;
const FIRST_RETRY_MILLISECONDS = 100;
const LAST_RETRY_MILLISECONDS = 1000;
const EMPTY = new Uint8Array(0);

export interface Publisher {
  readonly pieceBytes: number;
  subjectOf(address: number): string;
  publish(subject: string, frame: Omit<Frame, 'from' | 'session'>): void;
}

/** The newest parcel of one peer's channel, as far as it has come. */
class Arrival {
  number = -1;
  pieces: Uint8Array[] = [];
  count = Infinity;
  /** The first piece that is missing. */
  held = 0;
  /** The pieces before this one are on their way, or lost. */
  asked = BURST;
  onWhole: ((parcel: Uint8Array) => void) | undefined = undefined;
  idle = 0;
  patience = FIRST_RETRY_MILLISECONDS;

  constructor(
    readonly from: number,
    readonly channel: number,
  ) {}

  begin(number: number): void {
    this.number = number;
    this.pieces = [];
    this.count = Infinity;
    this.held = this.idle = 0;
    this.asked = BURST;
    this.patience = FIRST_RETRY_MILLISECONDS;
  }
}

/**
 * Carries parcels of any size over a bus that may lose, repeat and reorder. The publisher keeps the
 * last parcel of each channel, and sends it again, directly, to whoever asks. That covers a late
 * subscription, a cluster and a restarted server alike. One parcel is enough to keep, because none
 * is sent before its readers have answered the one before it.
 */
export class ParcelPost {
  private readonly kept = new Map<number, { number: number; parcel: Uint8Array }>();
  private readonly suppliers = new Map<number, (number: number, asker: number) => void>();
  /** By peer, then by channel. */
  private readonly arrivals = new Map<number, Map<number, Arrival>>();

  constructor(private readonly publisher: Publisher) {}

  /** The parcel must stay unchanged until its readers have answered it. */
  send(subject: string, channel: number, number: number, parcel: Uint8Array): void {
    this.kept.set(channel, { number, parcel });
    this.sendPieces(subject, channel, number, parcel, 0);
  }

  /** `supplier` hears of requests for parcels that have not been sent yet. */
  supply(channel: number, supplier: (number: number, asker: number) => void): void {
    this.suppliers.set(channel, supplier);
  }

  /** Waits for a parcel that is sent unasked, and asks only if it is slow to come. */
  receive(from: number, channel: number, number: number): Promise<Uint8Array> {
    return this.await(this.arrivalOf(from, channel), number);
  }

  /** Asks at once for a parcel, unless it is here or on its way. */
  fetch(from: number, channel: number, number: number): Promise<Uint8Array> {
    const arrival = this.arrivalOf(from, channel);
    const unseen = arrival.number < number;
    const parcel = this.await(arrival, number);
    if (unseen) this.ask(arrival);
    return parcel;
  }

  accept(frame: Frame): void {
    if (frame.kind === FrameKind.piece) return this.acceptPiece(frame);
    const { from, channel, number, index } = frame;
    const kept = this.kept.get(channel);
    if (kept === undefined || kept.number < number) this.suppliers.get(channel)?.(number, from);
    else if (kept.number === number)
      this.sendPieces(this.publisher.subjectOf(from), channel, number, kept.parcel, index);
  }

  /** Asks again for whatever is overdue, less often each time. */
  tick(milliseconds: number): void {
    for (const channels of this.arrivals.values()) {
      for (const arrival of channels.values()) {
        if (arrival.onWhole === undefined || (arrival.idle += milliseconds) <= arrival.patience) continue;
        arrival.patience = Math.min(2 * arrival.patience, LAST_RETRY_MILLISECONDS);
        this.ask(arrival);
      }
    }
  }

  private await(arrival: Arrival, number: number): Promise<Uint8Array> {
    if (arrival.number < number) arrival.begin(number);
    return new Promise((resolve) => {
      arrival.onWhole = resolve;
      this.advance(arrival);
    });
  }

  private acceptPiece({ from, channel, number, index, count, body }: Frame): void {
    const arrival = this.arrivalOf(from, channel);
    if (number > arrival.number) arrival.begin(number);
    if (number < arrival.number || index < arrival.held) return;
    arrival.count = count;
    arrival.pieces[index] = body;
    arrival.idle = 0;
    while (arrival.pieces[arrival.held] !== undefined) arrival.held++;
    this.advance(arrival);
  }

  private advance(arrival: Arrival): void {
    const { onWhole, pieces, held } = arrival;
    if (onWhole === undefined) return;
    if (held === arrival.count) {
      arrival.onWhole = undefined;
      arrival.pieces = [];
      onWhole(held === 1 ? pieces[0] : Buffer.concat(pieces));
    } else if (held >= arrival.asked) this.ask(arrival);
  }

  private ask(arrival: Arrival): void {
    const { from, channel, number, held } = arrival;
    const request = { kind: FrameKind.request, channel, number, index: held, count: 0, body: EMPTY };
    arrival.asked = held + BURST;
    arrival.idle = 0;
    this.publisher.publish(this.publisher.subjectOf(from), request);
  }

  private sendPieces(subject: string, channel: number, number: number, parcel: Uint8Array, first: number): void {
    const { pieceBytes } = this.publisher;
    const count = Math.max(1, Math.ceil(parcel.length / pieceBytes));
    for (let index = first; index < Math.min(count, first + BURST); index++) {
      const body = count === 1 ? parcel : parcel.subarray(index * pieceBytes, (index + 1) * pieceBytes);
      this.publisher.publish(subject, { kind: FrameKind.piece, channel, number, index, count, body });
    }
  }

  private arrivalOf(from: number, channel: number): Arrival {
    let channels = this.arrivals.get(from);
    if (channels === undefined) this.arrivals.set(from, (channels = new Map()));
    let arrival = channels.get(channel);
    if (arrival === undefined) channels.set(channel, (arrival = new Arrival(from, channel)));
    return arrival;
  }
}
