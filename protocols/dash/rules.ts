/** One segment that has arrived. */
export interface DashDownload {
  /** Its place in the ladder, from 0. */
  readonly rung: number;
  /** From its first byte to its last. */
  readonly throughput: number;
  /** From the request to the first byte. */
  readonly latency: number;
}

/** What a player knows when it is about to ask for a segment, in seconds and bits a second. */
export interface DashSituation {
  readonly ladder: readonly number[];
  readonly segment: number;
  /** The most that it may have buffered. */
  readonly buffer: number;
  readonly buffered: number;
  /** How many segments have arrived: one at least, since the first is always of the lowest rate. */
  readonly fetched: number;
  /** The last 20, the latest first. */
  readonly downloads: readonly DashDownload[];
  /** Cautious means of the downloads. */
  readonly throughput: number;
  readonly latency: number;
}

/** Gives the next segment's place in the ladder. */
export type DashRule = (situation: DashSituation) => number;

// Spiteri, Sitaraman and Sparacio, "From theory to practice" (MMSys 2018), describe both rules as dash.js has them.
const THROUGHPUT_SHARE = 0.9;
/** A download may use up this much of the buffer. */
const BUFFER_SHARE = 0.5;
/** γp: what a second of stall costs, in the units of a segment's utility. */
const STALL_WEIGHT = 5;
const LEAST_SEGMENTS = 3;

/** The highest rung whose segment arrives within `seconds`, or else the lowest. */
function highestWithin(seconds: number, throughput: number, { ladder, segment, latency }: DashSituation): number {
  return Math.max(
    0,
    ladder.findLastIndex((rate) => latency + (segment * rate) / throughput <= seconds),
  );
}

function byThroughput(now: DashSituation): number {
  const { segment, buffered, throughput, latency } = now;
  const sustained = highestWithin(segment, THROUGHPUT_SHARE * throughput, now);
  return Math.min(sustained, highestWithin(latency + BUFFER_SHARE * (buffered - latency), throughput, now));
}

/** BOLA-U: Spiteri, Urgaonkar and Sitaraman (INFOCOM 2016), equation 9 and figure 6. */
function bola(now: DashSituation): number {
  const { ladder, segment, buffer, buffered, fetched, downloads, throughput } = now;
  const worth = ladder.map((rate) => Math.log(rate / ladder[0]) + STALL_WEIGHT);
  // A small buffer at first lets the rate rise before the whole one has filled.
  const aim = Math.min(buffer, segment * Math.max(fetched / 2, LEAST_SEGMENTS));
  const tradeOff = (aim - segment) / worth[worth.length - 1];
  const scores = ladder.map((rate, rung) => (tradeOff * worth[rung] - buffered) / rate);
  const best = scores.indexOf(Math.max(...scores));
  // It climbs no further than one rung past what the path has carried.
  return Math.min(best, Math.max(downloads[0].rung, highestWithin(segment, throughput, now) + 1));
}

export const RULES = { bola, throughput: byThroughput } satisfies Record<string, DashRule>;
