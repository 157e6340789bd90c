import { SECOND, type Time } from '../../core/time.ts';
import type { StrataParams } from './params.ts';

const STEP = 1.1;
/** As a share of the base layer. A thinner layer would be mostly silence. */
const THINNEST_LAYER = 0.25;
/** The share of a link that a level may take. The rest empties the queue after each pair. */
export const FULLEST = 0.96;

const TURN = 0x1_0000_0000;
/** The golden ratio of a turn. Its multiples spread evenly over every arc, however few are taken. */
const GOLDEN = 0x9e3779b9;

export const nextPhase = (phase: number): number => (phase + GOLDEN) >>> 0;
export const randomPhase = (share: number): number => Math.floor(share * TURN);

/**
 * The layers' rates, and their timetable. The sender has one clock of slots. Each slot has a phase on a circle, and each
 * layer an arc of it, so the packets of any level come evenly spaced, and a receiver can tell which were its own.
 */
export class Ladder {
  readonly slot: Time;
  /** Cumulative, from level 1 up. */
  readonly rates: readonly number[];
  /** Where each layer's arc ends. */
  private readonly arcs: readonly number[];

  constructor({ minRate, maxRate, packetSize }: StrataParams) {
    const rates = [minRate];
    const above = (rate: number): number => Math.max(rate * STEP, rate + THINNEST_LAYER * minRate);
    for (let rate = above(minRate); rate < maxRate; rate = above(rate)) rates.push(Math.round(rate));
    if (maxRate > minRate) rates.push(maxRate);
    // A slot of the base layer holds a pair.
    const slotRate = (rate: number): number => rate - minRate / 2;
    this.rates = rates;
    this.arcs = rates.map((rate) => (TURN * slotRate(rate)) / slotRate(maxRate));
    this.slot = (8 * packetSize * SECOND) / slotRate(maxRate);
  }

  get top(): number {
    return this.rates.length;
  }

  rateOf(level: number): number {
    return this.rates[level - 1];
  }

  /** The highest level that takes no more than `rate`, or else the first. */
  levelWithin(rate: number): number {
    return Math.max(1, this.rates.findLastIndex((own) => own <= rate) + 1);
  }

  layerAt(phase: number): number {
    return this.arcs.findIndex((end) => phase < end) + 1;
  }

  /** How many of the `slots` after the one at `phase` belong to the layers from 2 to `level`. */
  countAfter(phase: number, slots: number, level: number): number {
    const [from, to] = [this.arcs[0], this.arcs[level - 1]];
    let count = 0;
    for (let step = 0, at = nextPhase(phase); step < slots; step++, at = nextPhase(at)) {
      if (at >= from && at < to) count++;
    }
    return count;
  }
}

const ladders = new WeakMap<StrataParams, Ladder>();

/** One for all of a session's hosts. */
export function ladderOf(params: StrataParams): Ladder {
  if (!ladders.has(params)) ladders.set(params, new Ladder(params));
  return ladders.get(params) as Ladder;
}
