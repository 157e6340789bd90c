// Plain data to bytes and back, exactly: JSON would lose Infinity, NaN, -0, undefined and typed arrays.
import { isPlainObject } from '../../core/value.ts';
import { ByteReader, WireError } from './byte-reader.ts';
import { ByteWriter } from './byte-writer.ts';

const Tag = {
  int: 4,
  double: 5,
  newText: 6,
  knownText: 7,
  bytes: 8,
  doubles: 9,
  array: 10,
  object: 11,
  ints: 12,
} as const;
/** Their tags are their indexes. */
const CONSTANTS: readonly unknown[] = [undefined, null, false, true];
const MAX_DEPTH = 200;

export function encodeValue(value: unknown): Uint8Array {
  const writer = new ByteWriter();
  writeValue(writer, value);
  return writer.written;
}

export function decodeValue(bytes: Uint8Array): unknown {
  const reader = new ByteReader(bytes);
  const value = readValue(reader);
  if (!reader.done) throw new WireError('there is more after the value');
  return value;
}

/** Each text is spelt once, since records repeat a few keys and state names many thousands of times. */
export function writeValue(writer: ByteWriter, value: unknown, texts = new Map<string, number>()): void {
  if (typeof value === 'number') {
    const whole = Object.is(value, value | 0);
    writer.uint8(whole ? Tag.int : Tag.double);
    if (whole) writer.int32(value);
    else writer.float64(value);
  } else if (typeof value === 'string') {
    const known = texts.get(value);
    writer.uint8(known === undefined ? Tag.newText : Tag.knownText);
    if (known !== undefined) return writer.int32(known);
    texts.set(value, texts.size);
    writer.bytes(Buffer.from(value, 'utf16le'));
  } else if (Array.isArray(value)) {
    writer.uint8(Tag.array);
    writer.int32(value.length);
    for (const item of value) writeValue(writer, item, texts);
  } else if (isPlainObject(value)) {
    const keys = Object.keys(value);
    writer.uint8(Tag.object);
    writer.int32(keys.length);
    for (const key of keys) {
      writeValue(writer, key, texts);
      writeValue(writer, value[key], texts);
    }
  } else if (value instanceof Uint8Array || value instanceof Float64Array || value instanceof Int32Array) {
    writer.uint8(value instanceof Uint8Array ? Tag.bytes : value instanceof Int32Array ? Tag.ints : Tag.doubles);
    writer.bytes(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
  } else if (CONSTANTS.includes(value)) {
    writer.uint8(CONSTANTS.indexOf(value));
  } else {
    throw new TypeError(`${Object.prototype.toString.call(value)} is not plain data, and cannot cross NATS`);
  }
}

export function readValue(reader: ByteReader, texts: string[] = [], depth = 0): unknown {
  if (depth > MAX_DEPTH) throw new WireError('a value is nested too deep');
  const tag = reader.uint8();
  switch (tag) {
    case Tag.int:
      return reader.int32();
    case Tag.double:
      return reader.float64();
    case Tag.newText:
      return texts[texts.push(Buffer.from(reader.bytes()).toString('utf16le')) - 1];
    case Tag.knownText: {
      const text = texts[reader.int32()];
      if (text === undefined) throw new WireError('a text is used before it is spelt');
      return text;
    }
    case Tag.bytes:
      return reader.bytes().slice();
    case Tag.doubles:
    case Tag.ints: {
      const Numbers = tag === Tag.ints ? Int32Array : Float64Array;
      const bytes = reader.bytes().slice();
      if (bytes.length % Numbers.BYTES_PER_ELEMENT !== 0) throw new WireError('an array ends in part of a number');
      return new Numbers(bytes.buffer);
    }
    case Tag.array: {
      const items: unknown[] = [];
      for (let left = reader.count(1); left > 0; left--) items.push(readValue(reader, texts, depth + 1));
      return items;
    }
    case Tag.object:
      return readObject(reader, texts, depth + 1);
    default:
      if (tag >= CONSTANTS.length) throw new WireError(`${tag} is no kind of value`);
      return CONSTANTS[tag];
  }
}

function readObject(reader: ByteReader, texts: string[], depth: number): Record<string, unknown> {
  const object: Record<string, unknown> = {};
  for (let left = reader.count(2); left > 0; left--) {
    const key = readValue(reader, texts, depth);
    if (typeof key !== 'string') throw new WireError('a key is not text');
    const value = readValue(reader, texts, depth);
    if (key === '__proto__') Object.defineProperty(object, key, { value, enumerable: true });
    else object[key] = value;
  }
  return object;
}
