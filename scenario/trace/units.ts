import { type Reading, readRate, readTime } from '../../core/units.ts';

/** `MBps` is left out, since it is as often a slip for `Mbps`. */
const BYTES = /^B(?=ps$)|(?<=^[kKMG]?)B(?=\/s)|(?<=^[kKmMgG]?)[bB]ytes?(?=\/s|ps)/;

const BINARY_BYTES = /^([KMG])iB(\/s|ps)$/;

/** `KiB/s` and its kin, in bits a second. */
function binaryUnitSize(unit: string): number | undefined {
  const prefix = BINARY_BYTES.exec(unit)?.[1];
  return prefix === undefined ? undefined : 8 * (1 << (10 * ('KMG'.indexOf(prefix) + 1)));
}

/** A unit is the quantity that 1 stands for, so `100ms` is one as well as `ms`. */
function unitSize(unit: string, read: (text: string) => Reading): number | undefined {
  const reading = read(/^[\d.]/.test(unit) ? unit : `1${unit}`);
  return 'value' in reading && reading.value > 0 ? reading.value : undefined;
}

/** In nanoseconds. */
export function timeUnitSize(unit: string): number | undefined {
  return unitSize(unit, readTime);
}

export function countsBytes(unit: string): boolean {
  return BYTES.test(unit) || BINARY_BYTES.test(unit);
}

/** In bits a second. */
export function rateUnitSize(unit: string): number | undefined {
  if (BINARY_BYTES.test(unit)) return binaryUnitSize(unit);
  const size = unitSize(unit.replace(BYTES, 'bit'), readRate);
  return size && countsBytes(unit) ? 8 * size : size;
}

/** `rate_kbps`, `rate (kb/s)` and `rateKbps` all give two words. */
export function wordsOf(name: string): string[] {
  return name.replace(/(?<=[a-z]{3})(?=[A-Z])/g, ' ').match(/[\p{L}/]+/gu) ?? [];
}

export function rateUnitIn(name: string): number | undefined {
  // Where all is in capitals, a capital B says nothing.
  for (const word of wordsOf(name === name.toUpperCase() ? name.replace(/BPS/, 'bps') : name)) {
    if (BINARY_BYTES.test(word)) return binaryUnitSize(word);
    const isBytes = /^[kmg]?bytes?(\/s|ps)/i.test(word) || (/^[kmg]?bytes$/i.test(word) && /per.?s/i.test(name));
    const size =
      /b/i.test(word) && word.length > 1
        ? unitSize(isBytes ? word.replace(/bytes?/i, 'bit') : word, readRate)
        : undefined;
    if (size !== undefined) return isBytes ? 8 * size : size;
  }
  return undefined;
}

export function timeUnitIn(name: string): number | undefined {
  // As in `t/s`, a slash may come before the unit.
  const words = wordsOf(name.replaceAll('/', ' ')).filter((word) => !/^[dh]$/i.test(word));
  return words.map(timeUnitSize).findLast((size) => size !== undefined);
}
