import { type Frame, FrameKind } from './frame.ts';

/** Chunks sent before the peer must ask for more. A server cuts off a consumer that falls far behind. */
const BURST = 8;
const FIRST_RETRY_MILLISECONDS = 100;
const LAST_RETRY_MILLISECONDS = 1000;
const EMPTY = new Uint8Array(0);

export interface Publisher {
  readonly chunkBytes: number;
  subjectOf(address: number): string;
  publish(subject: string, frame: Omit<Frame, 'from' | 'session'>): void;
}

/** The newest message of one peer's channel, as far as it has come. */
class Reassembly {
  number = -1;
  chunks: Uint8Array[] = [];
  count = Infinity;
  /** The first chunk that is missing. */
  held = 0;
  /** The chunks before this one are on their way, or lost. */
  asked = BURST;
  onWhole: ((message: Uint8Array) => void) | undefined = undefined;
  idle = 0;
  retryAfter = FIRST_RETRY_MILLISECONDS;

  constructor(
    readonly from: number,
    readonly channel: number,
  ) {}

  begin(number: number): void {
    this.number = number;
    this.chunks = [];
    this.count = Infinity;
    this.held = this.idle = 0;
    this.asked = BURST;
    this.retryAfter = FIRST_RETRY_MILLISECONDS;
  }
}

/**
 * Carries messages of any size over a bus that may lose, repeat and reorder. The publisher keeps the
 * last message of each channel, and sends it again, directly, to whoever asks. That covers a late
 * subscription, a cluster and a restarted server alike. One message is enough to keep, because none
 * is sent before its readers have answered the one before it.
 */
export class ChunkedMessages {
  private readonly kept = new Map<number, { number: number; message: Uint8Array }>();
  private readonly suppliers = new Map<number, (number: number, asker: number) => void>();
  /** By peer, then by channel. */
  private readonly reassemblies = new Map<number, Map<number, Reassembly>>();

  constructor(private readonly publisher: Publisher) {}

  /** The message must stay unchanged until its readers have answered it. */
  send(subject: string, channel: number, number: number, message: Uint8Array): void {
    this.kept.set(channel, { number, message });
    this.sendChunks(subject, channel, number, message, 0);
  }

  /** `supplier` hears of requests for messages that have not been sent yet. */
  supply(channel: number, supplier: (number: number, asker: number) => void): void {
    this.suppliers.set(channel, supplier);
  }

  /** Waits for a message that is sent unasked, and asks only if it is slow to come. */
  receive(from: number, channel: number, number: number): Promise<Uint8Array> {
    return this.await(this.reassemblyOf(from, channel), number);
  }

  /** Asks at once for a message, unless it is here or on its way. */
  fetch(from: number, channel: number, number: number): Promise<Uint8Array> {
    const reassembly = this.reassemblyOf(from, channel);
    const unseen = reassembly.number < number;
    const message = this.await(reassembly, number);
    if (unseen) this.ask(reassembly);
    return message;
  }

  accept(frame: Frame): void {
    if (frame.kind === FrameKind.chunk) return this.acceptChunk(frame);
    const { from, channel, number, index } = frame;
    const kept = this.kept.get(channel);
    if (kept === undefined || kept.number < number) this.suppliers.get(channel)?.(number, from);
    else if (kept.number === number)
      this.sendChunks(this.publisher.subjectOf(from), channel, number, kept.message, index);
  }

  /** Asks again for whatever is overdue, less often each time. */
  tick(milliseconds: number): void {
    for (const channels of this.reassemblies.values()) {
      for (const reassembly of channels.values()) {
        if (reassembly.onWhole === undefined || (reassembly.idle += milliseconds) <= reassembly.retryAfter) continue;
        reassembly.retryAfter = Math.min(2 * reassembly.retryAfter, LAST_RETRY_MILLISECONDS);
        this.ask(reassembly);
      }
    }
  }

  private await(reassembly: Reassembly, number: number): Promise<Uint8Array> {
    if (reassembly.number < number) reassembly.begin(number);
    return new Promise((resolve) => {
      reassembly.onWhole = resolve;
      this.advance(reassembly);
    });
  }

  private acceptChunk({ from, channel, number, index, count, body }: Frame): void {
    const reassembly = this.reassemblyOf(from, channel);
    if (number > reassembly.number) reassembly.begin(number);
    if (number < reassembly.number || index < reassembly.held) return;
    reassembly.count = count;
    reassembly.chunks[index] = body;
    reassembly.idle = 0;
    while (reassembly.chunks[reassembly.held] !== undefined) reassembly.held++;
    this.advance(reassembly);
  }

  private advance(reassembly: Reassembly): void {
    const { onWhole, chunks, held } = reassembly;
    if (onWhole === undefined) return;
    if (held === reassembly.count) {
      reassembly.onWhole = undefined;
      reassembly.chunks = [];
      onWhole(held === 1 ? chunks[0] : Buffer.concat(chunks));
    } else if (held >= reassembly.asked) this.ask(reassembly);
  }

  private ask(reassembly: Reassembly): void {
    const { from, channel, number, held } = reassembly;
    const request = { kind: FrameKind.request, channel, number, index: held, count: 0, body: EMPTY };
    reassembly.asked = held + BURST;
    reassembly.idle = 0;
    this.publisher.publish(this.publisher.subjectOf(from), request);
  }

  private sendChunks(subject: string, channel: number, number: number, message: Uint8Array, first: number): void {
    const { chunkBytes } = this.publisher;
    const count = Math.max(1, Math.ceil(message.length / chunkBytes));
    for (let index = first; index < Math.min(count, first + BURST); index++) {
      const body = count === 1 ? message : message.subarray(index * chunkBytes, (index + 1) * chunkBytes);
      this.publisher.publish(subject, { kind: FrameKind.chunk, channel, number, index, count, body });
    }
  }

  private reassemblyOf(from: number, channel: number): Reassembly {
    let channels = this.reassemblies.get(from);
    if (channels === undefined) this.reassemblies.set(from, (channels = new Map()));
    let reassembly = channels.get(channel);
    if (reassembly === undefined) channels.set(channel, (reassembly = new Reassembly(from, channel)));
    return reassembly;
  }
}
