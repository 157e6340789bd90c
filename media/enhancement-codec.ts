import type { PictureFormat } from '../core/video.ts';
import { Bits } from './bits.ts';
import { BlockTransform } from './block-transform.ts';
import { pictureSize } from './picture.ts';

const MOST_BITS_PER_SAMPLE = 1.5;
const PLANE_COUNT_BITS = 4;
/** Where in its interval a coefficient is taken to lie. Small ones are the more common. */
const FIRST_GUESS = 0.375;

/**
 * Fine-grained scalability, on the principle of MPEG-4 FGS: the DCT of what the base layer got wrong, sent bit
 * plane by bit plane from the most significant. It can be cut after any byte, and what remains still helps.
 * A plane gives the coefficients that first show in it, as runs and signs, and then one more bit of the earlier ones.
 */
export class EnhancementCodec {
  private readonly transform: BlockTransform;
  private readonly mostBytes: number;
  private readonly estimates: Float32Array;

  constructor(format: PictureFormat) {
    this.transform = new BlockTransform(format);
    this.mostBytes = Math.ceil((pictureSize(format) * MOST_BITS_PER_SAMPLE) / 8);
    this.estimates = new Float32Array(this.transform.coefficients);
  }

  encode(original: Uint8Array, base: Uint8Array): Uint8Array {
    const coefficients = this.transform.ofDifference(original, base);
    const bits = new Bits(new Uint8Array(this.mostBytes));
    const planes = 32 - Math.clz32(coefficients.reduce((all, value) => all | Math.abs(value), 0));
    for (let place = 0; place < PLANE_COUNT_BITS; place++) bits.writeBit((planes >> place) & 1);
    const significant: number[] = [];
    for (let plane = planes - 1; plane >= 0 && !bits.overrun; plane--) {
      const earlier = significant.length;
      let next = 0;
      for (let index = 0; index < coefficients.length; index++) {
        if (Math.abs(coefficients[index]) >> plane !== 1) continue;
        bits.writeRun(index - next);
        bits.writeBit(coefficients[index] < 0 ? 1 : 0);
        significant.push(index);
        next = index + 1;
      }
      bits.writeRun(coefficients.length - next);
      for (let rank = 0; rank < earlier; rank++) {
        bits.writeBit((Math.abs(coefficients[significant[rank]]) >> plane) & 1);
      }
    }
    return bits.written;
  }

  /** Improves a base picture with any first part of its enhancement. */
  apply(picture: Uint8Array, enhancement: Uint8Array): void {
    if (enhancement.length === 0) return;
    const estimates = this.estimates.fill(0);
    const bits = new Bits(enhancement);
    let planes = 0;
    for (let place = 0; place < PLANE_COUNT_BITS; place++) planes |= bits.readBit() << place;
    const significant: number[] = [];
    for (let plane = planes - 1; plane >= 0 && !bits.overrun; plane--) {
      const step = 1 << plane;
      const guess = FIRST_GUESS * (step - 1);
      const earlier = significant.length;
      for (let index = bits.readRun(); index < estimates.length; index += 1 + bits.readRun()) {
        const sign = bits.readBit() === 1 ? -1 : 1;
        if (bits.overrun) break;
        estimates[index] = sign * (step + guess);
        significant.push(index);
      }
      for (let rank = 0; rank < earlier; rank++) {
        const bit = bits.readBit();
        if (bits.overrun) break;
        const index = significant[rank];
        estimates[index] += Math.sign(estimates[index]) * (bit - FIRST_GUESS) * step;
      }
    }
    this.transform.addTo(picture, estimates);
  }
}
