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

// The shares are those of dash.js 5.1: `bandwidthSafetyFactor`, and its rule for an insufficient buffer.
const THROUGHPUT_SHARE = 0.9;
/** A download may use up this much of the buffer, once two segments have come. */
const BUFFER_SHARE = { share: 0.7, fromSegments: 2 };
/** γp: what a second of stall costs, in the units of a segment's utility. */
const STALL_WEIGHT = 5;
const LEAST_SEGMENTS = 3;

/** The highest rung whose rate is no more than `limit`, or else the lowest. */
function highestWithin(limit: number, { ladder }: DashSituation): number {
  return Math.max(
    0,
    ladder.findLastIndex((rate) => rate <= limit),
  );
}

function byThroughput(now: DashSituation): number {
  const { segment, buffered, fetched, throughput } = now;
  const byBuffer = fetched < BUFFER_SHARE.fromSegments ? Infinity : (BUFFER_SHARE.share * buffered) / segment;
  return highestWithin(Math.min(THROUGHPUT_SHARE, byBuffer) * throughput, now);
}

/** Spiteri, Urgaonkar and Sitaraman (INFOCOM 2016), equation 9 and figure 6. It climbs no further than `ceiling`. */
function bola({ ladder, segment, buffer, buffered, fetched, downloads }: DashSituation, ceiling: number): number {
  const worth = ladder.map((rate) => Math.log(rate / ladder[0]) + STALL_WEIGHT);
  // A small buffer at first lets the rate rise before the whole one has filled.
  const aim = Math.min(buffer, segment * Math.max(fetched / 2, LEAST_SEGMENTS));
  const tradeOff = (aim - segment) / worth[worth.length - 1];
  const scores = ladder.map((rate, rung) => (tradeOff * worth[rung] - buffered) / rate);
  const best = scores.indexOf(Math.max(...scores));
  return Math.min(best, Math.max(downloads[0].rung, ceiling));
}

/** BOLA-U goes one rung past what the path has carried, and so swings between two rungs to use all of it. */
function bolaU(now: DashSituation): number {
  const { segment, throughput, latency } = now;
  return bola(now, highestWithin((throughput * (segment - latency)) / segment, now) + 1);
}

/** BOLA-O, with the guard of dash.js: it climbs only to a rung that the path can keep up. */
function bolaO(now: DashSituation): number {
  return bola(now, highestWithin(THROUGHPUT_SHARE * now.throughput, now));
}

export const RULES = { 'bola-o': bolaO, bola: bolaU, throughput: byThroughput } satisfies Record<string, DashRule>;
