import type { PictureFormat } from '../core/video.ts';

const SIDE = 8;
const AREA = SIDE * SIDE;

/** The orthonormal DCT-II, by frequency and then by sample. Rounding hides the last bits of `cos`, which may vary. */
const BASIS = Float64Array.from({ length: AREA }, (_, index) => {
  const [frequency, sample] = [index >> 3, index & 7];
  const weight = Math.sqrt((frequency === 0 ? 1 : 2) / SIDE);
  return Math.round(weight * Math.cos(((2 * sample + 1) * frequency * Math.PI) / (2 * SIDE)) * 1e6) / 1e6;
});

/** A block's frequencies, lowest first. */
const SCAN = Array.from({ length: AREA }, (_, index) => index).sort(
  (first, second) => (first >> 3) + (first & 7) - (second >> 3) - (second & 7) || first - second,
);

interface Block {
  readonly start: number;
  readonly stride: number;
  /** Fewer than eight at a plane's edges. */
  readonly columns: number;
  readonly rows: number;
}

/**
 * The 8 × 8 DCT of the difference between two pictures. Coefficients are in order of frequency, and for each
 * frequency in order of block, so that any first part of them covers the whole picture.
 */
export class BlockTransform {
  readonly coefficients: number;
  private readonly blocks: Block[] = [];

  constructor({ width, height }: PictureFormat) {
    const luma = width * height;
    this.addPlane(0, width, height);
    this.addPlane(luma, width / 2, height / 2);
    this.addPlane(luma * 1.25, width / 2, height / 2);
    this.coefficients = this.blocks.length * AREA;
  }

  ofDifference(original: Uint8Array, base: Uint8Array): Int16Array {
    const { blocks } = this;
    const half = new Float64Array(AREA);
    const whole = new Float64Array(AREA);
    const result = new Int16Array(this.coefficients);
    blocks.forEach(({ start, stride, columns, rows }, block) => {
      half.fill(0);
      whole.fill(0);
      for (let y = 0; y < rows; y++) {
        for (let x = 0; x < columns; x++) {
          const difference = original[start + y * stride + x] - base[start + y * stride + x];
          for (let u = 0; u < SIDE; u++) half[y * SIDE + u] += difference * BASIS[u * SIDE + x];
        }
        for (let v = 0; v < SIDE; v++) {
          for (let u = 0; u < SIDE; u++) whole[v * SIDE + u] += half[y * SIDE + u] * BASIS[v * SIDE + y];
        }
      }
      for (let rank = 0; rank < AREA; rank++) result[rank * blocks.length + block] = Math.round(whole[SCAN[rank]]);
    });
    return result;
  }

  /** Adds the difference that `coefficients` describe to a picture. */
  addTo(picture: Uint8Array, coefficients: Float32Array): void {
    const { blocks } = this;
    const half = new Float64Array(AREA);
    const samples = new Uint8ClampedArray(picture.buffer, picture.byteOffset, picture.length);
    for (let block = 0; block < blocks.length; block++) {
      let usedRows = 0;
      for (let rank = 0; rank < AREA; rank++) {
        const coefficient = coefficients[rank * blocks.length + block];
        if (coefficient === 0) continue;
        const v = SCAN[rank] >> 3;
        const u = SCAN[rank] & 7;
        usedRows = Math.max(usedRows, v + 1);
        for (let x = 0; x < SIDE; x++) half[v * SIDE + x] += coefficient * BASIS[u * SIDE + x];
      }
      if (usedRows === 0) continue;
      const { start, stride, columns, rows } = blocks[block];
      for (let y = 0; y < rows; y++) {
        for (let x = 0; x < columns; x++) {
          let sum = 0;
          for (let v = 0; v < usedRows; v++) sum += half[v * SIDE + x] * BASIS[v * SIDE + y];
          samples[start + y * stride + x] += sum;
        }
      }
      half.fill(0);
    }
  }

  private addPlane(offset: number, width: number, height: number): void {
    for (let y = 0; y < height; y += SIDE) {
      for (let x = 0; x < width; x += SIDE) {
        const [columns, rows] = [Math.min(SIDE, width - x), Math.min(SIDE, height - y)];
        this.blocks.push({ start: offset + y * width + x, stride: width, columns, rows });
      }
    }
  }
}
