import { closeSync, openSync, writeFileSync } from 'node:fs';
import type { WirePacket } from '../../core/packet.ts';
import { LARGEST_PACKET } from '../../core/param.ts';
import { SECOND, type Time } from '../../core/time.ts';

// The classic pcap format, in its form with nanosecond stamps.
const MAGIC_NUMBER = 0xa1b2_3c4d;
const VERSION = { major: 2, minor: 4 } as const;
const LINKTYPE_RAW = 101;
const FILE_HEADER_BYTES = 24;
const RECORD_HEADER_BYTES = 16;
const BUFFER_BYTES = 1 << 18;

/** How packets look as IPv4 datagrams. */
export interface DatagramFormat {
  length(packet: WirePacket): number;
  /** Into `length` bytes that are all zero. */
  encode(datagram: Buffer, packet: WirePacket): void;
}

/** Streams packets to a pcap file. It blocks, which keeps a run from outpacing the disk and filling the memory. */
export class PcapWriter {
  private readonly file: number;
  private readonly buffer = Buffer.alloc(BUFFER_BYTES);
  private used = FILE_HEADER_BYTES;
  private closed = false;
  private failure: { error: unknown } | undefined = undefined;

  constructor(
    readonly path: string,
    private readonly format: DatagramFormat,
  ) {
    this.file = openSync(path, 'w');
    this.buffer.writeUInt32LE(MAGIC_NUMBER, 0);
    this.buffer.writeUInt16LE(VERSION.major, 4);
    this.buffer.writeUInt16LE(VERSION.minor, 6);
    this.buffer.writeUInt32LE(LARGEST_PACKET, 16);
    this.buffer.writeUInt32LE(LINKTYPE_RAW, 20);
  }

  add(time: Time, packet: WirePacket): void {
    if (this.closed || this.failure) return;
    const length = this.format.length(packet);
    if (this.used + RECORD_HEADER_BYTES + length > BUFFER_BYTES) this.flush();
    const { buffer, used } = this;
    buffer.writeUInt32LE(Math.floor(time / SECOND), used);
    buffer.writeUInt32LE(time % SECOND, used + 4);
    buffer.writeUInt32LE(length, used + 8);
    buffer.writeUInt32LE(length, used + 12);
    this.used += RECORD_HEADER_BYTES + length;
    this.format.encode(buffer.subarray(used + RECORD_HEADER_BYTES, this.used), packet);
  }

  /** Returns the first failure to write, which `add` keeps to itself so that a full disk does not cost the run. */
  close(): { error: unknown } | undefined {
    if (this.closed) return this.failure;
    this.closed = true;
    this.flush();
    closeSync(this.file);
    return this.failure;
  }

  private flush(): void {
    try {
      if (!this.failure) writeFileSync(this.file, this.buffer.subarray(0, this.used));
    } catch (error) {
      this.failure = { error };
    }
    this.buffer.fill(0, 0, this.used);
    this.used = 0;
  }
}
