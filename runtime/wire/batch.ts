import type { WirePacket } from '../../core/packet.ts';
import type { Time } from '../../core/time.ts';
import { ByteReader, WireError } from './byte-reader.ts';
import { ByteWriter } from './byte-writer.ts';
import { readPacket, writePacket } from './packet-codec.ts';

/** In place of a handover's packet number: a new packet follows. */
const NEW_PACKET = -1;
/** In place of a handover's packet number: the handovers are over. */
const NO_MORE = -2;

/** What closes a batch between two neighbours. */
interface BatchPromise {
  /** The round's end. The worker's nodes do nothing more before it. */
  readonly until: Time;
  /** See `Mesh.reach`: entry k bounds the next event of the workers within k rounds' reach, k rounds ago. */
  readonly quiet: readonly Time[];
  /** The keys of the group batches that the peer must hold first. */
  readonly groups: readonly number[];
}

const NO_PROMISE: BatchPromise = { until: 0, quiet: [], groups: [] };

/** One packet at one time, offered to `count` links or delivered by them. */
class Handover {
  constructor(
    readonly packet: WirePacket,
    readonly time: Time,
    /** Its place among its worker's offers of this round, which are spread over several batches. */
    readonly order: number,
    readonly count: number,
    private readonly view: DataView,
    private readonly offset: number,
  ) {}

  link(index: number): number {
    return this.view.getInt32(this.offset + 4 * index, true);
  }
}

export interface Batch extends BatchPromise {
  readonly handovers: Handover[];
}

/** Gathers one round's handovers for one subject. A group's packet is written once, and a further copy costs four bytes. */
export class BatchWriter {
  private readonly writer = new ByteWriter();
  private readonly numbers = new Map<WirePacket, number>();
  private packetsWritten = 0;
  private packet: WirePacket | undefined = undefined;
  private time: Time = 0;
  private order = 0;
  /** Where the open handover's count goes. */
  private countAt = 0;

  get isEmpty(): boolean {
    return this.packet === undefined;
  }

  add(time: Time, link: number, packet: WirePacket, order: number): void {
    if (packet !== this.packet || time !== this.time || order !== this.order) this.open(time, packet, order);
    this.writer.int32(link);
  }

  finish({ until, quiet, groups }: BatchPromise = NO_PROMISE): Uint8Array {
    const { writer } = this;
    this.close();
    writer.int32(NO_MORE);
    writer.float64(until);
    writer.int32(quiet.length);
    for (const time of quiet) writer.float64(time);
    writer.int32(groups.length);
    for (const channel of groups) writer.int32(channel);
    const batch = writer.written.slice();
    writer.clear();
    if (this.numbers.size > 0) this.numbers.clear();
    this.packetsWritten = 0;
    this.packet = undefined;
    return batch;
  }

  private open(time: Time, packet: WirePacket, order: number): void {
    const { writer, numbers } = this;
    this.close();
    const number = packet.isMulticast ? numbers.get(packet) : undefined;
    writer.int32(number ?? NEW_PACKET);
    if (number === undefined) {
      if (packet.isMulticast) numbers.set(packet, this.packetsWritten);
      this.packetsWritten++;
      writePacket(writer, packet);
    }
    writer.float64(time);
    writer.int32(order);
    this.countAt = writer.length;
    writer.int32(0);
    this.packet = packet;
    this.time = time;
    this.order = order;
  }

  private close(): void {
    if (!this.isEmpty) this.writer.patchInt32(this.countAt, (this.writer.length - this.countAt) / 4 - 1);
  }
}

/** Throws a WireError if the bytes are not a batch. */
export function readBatch(bytes: Uint8Array): Batch {
  const reader = new ByteReader(bytes);
  const packets: WirePacket[] = [];
  const handovers: Handover[] = [];
  for (let number = reader.int32(); number !== NO_MORE; number = reader.int32()) {
    const packet = packets[number === NEW_PACKET ? packets.push(readPacket(reader)) - 1 : number];
    if (packet === undefined) throw new WireError('a packet is used before it is written');
    const time = reader.float64();
    const order = reader.int32();
    const count = reader.count(4);
    handovers.push(new Handover(packet, time, order, count, reader.view, reader.skip(4 * count)));
  }
  const until = reader.float64();
  const quiet: Time[] = [];
  for (let left = reader.count(8); left > 0; left--) quiet.push(reader.float64());
  const groups: number[] = [];
  for (let left = reader.count(4); left > 0; left--) groups.push(reader.int32());
  if (!reader.done) throw new WireError('there is more after the batch');
  return { handovers, until, quiet, groups };
}
