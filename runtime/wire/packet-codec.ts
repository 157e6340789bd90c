import { messageOf } from '../../core/errors.ts';
import { NO_LOSSES } from '../../core/loss-tally.ts';
import { PacketKind, WirePacket } from '../../core/packet.ts';
import { sealValue, type Value, wholeNumber } from '../../core/value.ts';
import { type ByteReader, WireError } from './byte-reader.ts';
import type { ByteWriter } from './byte-writer.ts';
import { readValue, writeValue } from './value-codec.ts';

const HAS_BODY = 1;
const HAS_PAYLOAD = 2;
const HAS_LOSSES = 4;
const HAS_FLOW_KEY = 8;
const HAS_OPTIONS = 16;
const HAS_SHARE = 128;

/** A packet's size is a number here: padding never travels. */
export function writePacket(writer: ByteWriter, packet: WirePacket): void {
  const { body, payload, lostBefore, flowKey, share, options } = packet;
  writer.uint8(packet.kind);
  writer.int32(packet.flow);
  writer.int32(packet.source);
  writer.int32(packet.destination);
  writer.int32(packet.group);
  writer.int32(packet.size);
  writer.float64(packet.sentAt);
  writer.int32(packet.root);
  writer.float64(packet.sequence);
  writer.uint8(packet.ecn);
  writer.float64(packet.tag);
  writer.float64(packet.stamp);
  writer.int32(packet.flags);
  writer.int32(packet.identity);
  writer.uint8(
    (body === undefined ? 0 : HAS_BODY) |
      (payload === undefined ? 0 : HAS_PAYLOAD) |
      (lostBefore === NO_LOSSES ? 0 : HAS_LOSSES) |
      (flowKey === 0 ? 0 : HAS_FLOW_KEY) |
      (share === 1 ? 0 : HAS_SHARE) |
      (options === undefined ? 0 : HAS_OPTIONS),
  );
  if (flowKey !== 0) writer.int32(flowKey);
  if (options !== undefined) {
    writer.int32(options.length);
    for (const option of options) writer.float64(option);
  }
  if (share !== 1) writer.float64(share);
  if (body !== undefined) writeValue(writer, body);
  if (payload !== undefined) writer.bytes(payload);
  if (lostBefore === NO_LOSSES) return;
  writer.float64(lostBefore.queue);
  writer.float64(lostBefore.channel);
  writer.float64(lostBefore.down);
}

export function readPacket(reader: ByteReader): WirePacket {
  const kind = reader.uint8();
  if (kind > PacketKind.room) throw new WireError(`${kind} is no kind of packet`);
  const packet = new WirePacket(
    kind as PacketKind,
    reader.int32(),
    reader.int32(),
    reader.int32(),
    reader.int32(),
    reader.int32(),
    reader.float64(),
  );
  packet.root = reader.int32();
  packet.sequence = wholeNumber(reader.float64());
  packet.ecn = reader.uint8();
  packet.tag = wholeNumber(reader.float64());
  packet.stamp = reader.float64();
  packet.flags = reader.int32();
  packet.identity = reader.int32();
  const parts = reader.uint8();
  if (parts & HAS_FLOW_KEY) packet.flowKey = reader.int32();
  if (parts & HAS_OPTIONS) packet.options = readOptions(reader);
  if (parts & HAS_SHARE) packet.share = reader.float64();
  if (parts & HAS_BODY) packet.body = readBody(reader);
  if (parts & HAS_PAYLOAD) packet.payload = reader.bytes().slice();
  if (parts & HAS_LOSSES) {
    packet.lostBefore = { queue: reader.float64(), channel: reader.float64(), down: reader.float64() };
  }
  return packet;
}

function readOptions(reader: ByteReader): number[] {
  const options: number[] = [];
  for (let left = reader.count(8); left > 0; left--) options.push(wholeNumber(reader.float64()));
  return options;
}

/** Frozen, as it is in one process. */
function readBody(reader: ByteReader): Value {
  try {
    return sealValue(readValue(reader));
  } catch (error) {
    throw new WireError(`a packet's body is unreadable: ${messageOf(error)}`);
  }
}
