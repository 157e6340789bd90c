import { InputError, type Problem } from '../core/errors.ts';

export interface DecodedText {
  /** In Unicode's composed form, with no byte-order mark and with \n for every line end. */
  readonly text: string;
  /** Set if the encoding had to be guessed. */
  readonly warning?: Problem;
}

/** Windows-1252's characters for the bytes 0x80 to 0x9f, which some releases of Node decode as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** By their first bytes, in hexadecimal. */
const PACKED_FORMATS: readonly [RegExp, string][] = [
  [/^504b0304/, 'this is a zip archive or a workbook; unpack it, or save the sheet as CSV'],
  [/^1f8b/, 'this is compressed with gzip; unpack it'],
  [/^d0cf11e0/, 'this is an Office file; save it as CSV or plain text'],
  [/^(425a683.3141|fd377a585a|28b52ffd|377abcaf)/, 'this is compressed, and not with gzip; unpack it'],
];

function refusePacked(bytes: Uint8Array, source: string): void {
  const start = Array.from(bytes.subarray(0, 6), (byte) => byte.toString(16).padStart(2, '0')).join('');
  const advice = PACKED_FORMATS.find(([sign]) => sign.test(start))?.[1];
  if (advice !== undefined) throw new InputError([{ source, message: advice }]);
}

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark, UTF-16 shows by the zero half of its first character, which is ASCII in every format here.
  if (bytes.length >= 2 && bytes.length % 2 === 0 && (bytes[0] === 0) !== (bytes[1] === 0)) {
    return bytes[0] === 0 ? 'utf-16be' : 'utf-16le';
  }
  return 'utf-8';
}

/** What is valid UTF-8 stays so, since one stray byte must not garble every other accent in the file. */
function decodeLegacy(bytes: Uint8Array): string {
  // Each byte becomes the character of its number, which no label of TextDecoder gives.
  const latin1 = new TextDecoder('utf-16le').decode(new Uint16Array(bytes));
  const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });
  return latin1
    .replace(/[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\x9f]/g, (found) =>
      found.length > 1
        ? utf8.decode(Uint8Array.from(found, (byte) => byte.charCodeAt(0)))
        : WINDOWS_1252[found.charCodeAt(0) - 0x80],
    )
    .replace(/^\ufeff/, '');
}

/** Reads a text file however it was saved. `source` names it in messages. */
export function decodeText(bytes: Uint8Array, source: string): DecodedText {
  refusePacked(bytes, source);
  let text: string;
  let warning: Problem | undefined;
  try {
    text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    text = decodeLegacy(bytes);
    warning = { source, message: 'not UTF-8, so it was read as Windows-1252; if names look wrong, save it as UTF-8' };
  }
  if (text.includes('\0'))
    throw new InputError([{ source, message: 'this is not a text file; save it as UTF-8 text' }]);
  return { text: text.replace(/\r\n?/g, '\n').normalize('NFC'), warning };
}
