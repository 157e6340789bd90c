const CHUNK_BYTES = 1 << 20;
/** More than the numbers of any row take. */
const NUMBERS_BYTES = 1024;
/** A decimal of up to 15 digits is the shortest spelling of the double nearest to it, which is what `String` gives. */
const EXACT_BELOW = 1e15;
/** Below this, `String` uses an exponent. */
const PLAIN_FROM = 1e-6;
const [COMMA, POINT, ZERO, LINE_END] = Buffer.from(',.0\n');

/** Builds rows of numbers as bytes. The millions of short strings that they would be cost far more than the disk does. */
export class CsvBytes {
  private buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  private used = 0;

  /** Adds rows from `bin` on until the chunk is full, and gives the first bin that is left. */
  addRows(bin: number, times: Float64Array, label: Uint8Array, columns: readonly (Float64Array | undefined)[]): number {
    const { buffer } = this;
    const limit = buffer.length - label.length - NUMBERS_BYTES;
    let at = this.used;
    for (; bin < times.length && at < limit; bin++) {
      at = putTime(buffer, at, times[bin]);
      for (let index = 0; index < label.length; index++) buffer[at++] = label[index];
      for (let index = 0; index < columns.length; index++) {
        const column = columns[index];
        buffer[at++] = COMMA;
        if (column !== undefined) at = putRounded(buffer, at, column[bin]);
      }
      buffer[at++] = LINE_END;
      // Not after the loop: V8 compiles a long loop before what follows has ever run, and would start over each time.
      this.used = at;
    }
    return bin;
  }

  take(): Uint8Array {
    const chunk = this.buffer.subarray(0, this.used);
    this.buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    this.used = 0;
    return chunk;
  }
}

// Each of these writes at `at`, and gives the place after what it wrote.

function putTime(buffer: Buffer, at: number, seconds: number): number {
  const nanoseconds = Math.round(seconds * 1e9);
  if (seconds >= PLAIN_FROM && nanoseconds < EXACT_BELOW) return putDecimal(buffer, at, nanoseconds, 1e9);
  return at + buffer.write(String(seconds), at);
}

/** Six decimals are finer than any bin can measure, and keep the files small. NaN is an empty cell. */
function putRounded(buffer: Buffer, at: number, value: number): number {
  if (value === 0) {
    buffer[at] = ZERO;
    return at + 1;
  }
  if (Number.isNaN(value)) return at;
  const millionths = Math.round(value * 1e6);
  if (millionths >= 0 && millionths < EXACT_BELOW) return putDecimal(buffer, at, millionths, 1e6);
  return at + buffer.write(String((value | 0) === value ? value : millionths / 1e6), at);
}

/** `count / scale`, where the whole part and `scale` both fit 31 bits. */
function putDecimal(buffer: Buffer, at: number, count: number, scale: number): number {
  const whole = Math.floor(count / scale) | 0;
  let end = at + 1;
  for (let rest = whole; rest >= 10; rest = (rest / 10) | 0) end++;
  putDigits(buffer, at, end, whole);
  let fraction = (count - whole * scale) | 0;
  if (fraction === 0) return end;
  let digits = scale === 1e6 ? 6 : 9;
  for (; fraction % 1000 === 0; digits -= 3) fraction = (fraction / 1000) | 0;
  for (; fraction % 10 === 0; digits--) fraction = (fraction / 10) | 0;
  buffer[end++] = POINT;
  putDigits(buffer, end, end + digits, fraction);
  return end + digits;
}

function putDigits(buffer: Buffer, start: number, end: number, value: number): void {
  for (let at = end - 1; at >= start; at--) {
    const rest = (value / 10) | 0;
    buffer[at] = ZERO + value - 10 * rest;
    value = rest;
  }
}
