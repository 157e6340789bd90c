// A systematic Reed-Solomon erasure code over GF(256). Byte by byte, the k source symbols of a block are the values
// of one polynomial at 0 … k-1, and parity symbol x is its value at x. Any k symbols fix the polynomial, so coding
// and repair are the same interpolation, and every run of parity symbols is a slice of one code.

/** The field has this many points at which to take a symbol. */
export const LONGEST_BLOCK = 256;

/** x^8 + x^4 + x^3 + x^2 + 1. */
const FIELD_POLYNOMIAL = 0x11d;
const ORDER = 255;

const power = new Uint8Array(ORDER);
const logarithm = new Uint8Array(ORDER + 1);
for (let exponent = 0, value = 1; exponent < ORDER; exponent++) {
  power[exponent] = value;
  logarithm[value] = exponent;
  value = value < 0x80 ? value << 1 : (value << 1) ^ FIELD_POLYNOMIAL;
}

/** Rows of the multiplication table, by the logarithm of their factor. */
const products: Uint8Array[] = [];

function productsOf(logFactor: number): Uint8Array {
  return (products[logFactor] ??= Uint8Array.from(logarithm, (log, value) =>
    value === 0 ? 0 : power[(log + logFactor) % ORDER],
  ));
}

/** The symbol at `index`, from exactly k other symbols of its block, all of one length and keyed by their index. */
export function interpolateSymbol(known: ReadonlyMap<number, Uint8Array>, index: number): Uint8Array {
  let result: Uint8Array | undefined;
  for (const [point, symbol] of known) {
    // Lagrange's weight of this point. Subtraction in the field is exclusive or.
    let logWeight = 0;
    for (const other of known.keys()) {
      if (other !== point) logWeight += logarithm[index ^ other] + ORDER - logarithm[point ^ other];
    }
    const weighted = productsOf(logWeight % ORDER);
    result ??= new Uint8Array(symbol.length);
    for (let byte = 0; byte < symbol.length; byte++) result[byte] ^= weighted[symbol[byte]];
  }
  return result ?? new Uint8Array(0);
}
