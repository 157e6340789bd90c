import { mixText, mixWide } from './hash.ts';

/** A stream of random numbers that depends on the run's seed and its owner's name alone. */
export interface Random {
  /** Uniform on [0, 1). */
  next(): number;
  /** Uniform on [low, high). */
  between(low: number, high: number): number;
}

const WARM_UP_DRAWS = 12;

/** Doty-Humphrey's small fast counting generator, sfc32: integer steps only, so every engine agrees. */
export class RandomStream implements Random {
  private a = 0;
  private b = 0;
  private c = 0;
  private counter = 1;

  constructor(seed: number, ...name: string[]) {
    const word = (salt: number): number => name.reduce(mixText, mixWide(salt, seed));
    this.a = word(0x243f6a88);
    this.b = word(0x13198a2e);
    this.c = word(0x03707344);
    for (let draw = 0; draw < WARM_UP_DRAWS; draw++) this.next();
  }

  next(): number {
    const output = (this.a + this.b + this.counter) | 0;
    this.counter = (this.counter + 1) | 0;
    this.a = this.b ^ (this.b >>> 9);
    this.b = (this.c + (this.c << 3)) | 0;
    this.c = (((this.c << 21) | (this.c >>> 11)) + output) | 0;
    return (output >>> 0) / 0x1_0000_0000;
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.next();
  }
}

export function drawExponential(random: Random, mean: number): number {
  return -mean * Math.log(1 - random.next());
}

/** With a mean of 0 and a deviation of 1, by Marsaglia's polar method, which needs no cosine. */
export function drawNormal(random: Random): number {
  for (;;) {
    const [x, y] = [random.between(-1, 1), random.between(-1, 1)];
    const square = x * x + y * y;
    if (square > 0 && square < 1) return x * Math.sqrt((-2 * Math.log(square)) / square);
  }
}
