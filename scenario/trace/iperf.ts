// The logs of iperf3, as JSON and as text. Intervals count by their lengths, since the clock starts anew after `--omit`.
import { isPlainObject } from '../../core/value.ts';
import { type Refuse, type Row, type Table, tableOfRows, type Warn } from './table.ts';

interface Sum {
  readonly seconds?: number;
  readonly start: number;
  readonly end: number;
  readonly bits_per_second: number;
  readonly omitted?: boolean;
  /** Only over UDP. */
  readonly packets?: number;
  /** Only at a UDP receiver. */
  readonly jitter_ms?: number;
}

/** The second is the way back of `--bidir`. */
const SUMS = ['sum', 'sum_bidir_reverse'];
const SENT_OVER_UDP =
  "is the log of a UDP sender, so its rates are what was sent, not what arrived; use the receiver's log, or iperf3 -R";
const TEXT_LINE =
  /\[ *(?<stream>\d+|SUM)\](?<way>\[[RT]X-[CS]\])? +(?<start>[\d.]+) *- *(?<end>[\d.]+) +sec +[\d.]+ \w?Bytes +(?<rate>[\d.]+) (?<prefix>[KMG]?)(?<unit>bits|Bytes)\/sec(?<rest>.*)/;

/** What `iperf3 -J` or `--json-stream` wrote, or undefined for other JSON. */
export function iperfJsonTable(data: unknown, refuse: Refuse, warn: Warn): Table | undefined {
  const { intervals: listed, error, end } = Object(data) as Record<string, unknown>;
  const streamed = Array.isArray(data) ? data.flatMap((line) => (line?.event === 'interval' ? [line.data] : [])) : [];
  const intervals = (Array.isArray(listed) ? listed : streamed) as (Record<string, Sum | undefined> | null)[];
  if (intervals.length === 0 && Array.isArray(listed) && isPlainObject(end)) {
    refuse(`this log of iperf3 has no intervals${typeof error === 'string' ? ` (${error})` : ''}; measure again`);
  }
  const first = intervals[0]?.sum;
  if (first?.bits_per_second === undefined) return undefined;
  const sums = SUMS.filter((key) => intervals[0]?.[key]);
  if (sums.length === 1 && first.packets !== undefined && first.jitter_ms === undefined) warn(SENT_OVER_UDP);
  const rows = intervals.flatMap((interval, index): Row[] => {
    const sum = interval?.sum;
    const seconds = sum && (sum.seconds ?? sum.end - sum.start);
    const cells = [seconds, ...sums.map((key) => interval?.[key]?.bits_per_second)].map((value) => String(value ?? ''));
    return sum?.omitted ? [] : [{ place: index + 1, cells }];
  });
  if (rows.length === 0) refuse('every interval in this log of iperf3 is omitted; measure for longer');
  return tableOfRows(['duration_s', ...sums.map((key) => `${key}.bits_per_second`)], rows, refuse);
}

/** What iperf prints, or undefined for other text. */
export function iperfTextTable(text: string, refuse: Refuse, warn: Warn): Table | undefined {
  if (!/ID\].* Interval +Transfer/.test(text.slice(0, 100_000))) return undefined;
  const lines = text.split('\n').flatMap((line, index) => {
    const parts = line.length < 1000 ? TEXT_LINE.exec(line)?.groups : undefined;
    return parts && !/omitted|sender|receiver/.test(parts.rest) ? [{ place: index + 1, parts }] : [];
  });
  if (lines.some(({ parts }) => parts.way)) refuse('this log of iperf3 has both directions; save it with iperf3 -J');
  if (/Bitrate +Total Datagrams/.test(text)) warn(SENT_OVER_UDP);
  const sums = lines.filter(({ parts }) => parts.stream === 'SUM');
  const rows: Row[] = [];
  let reached = Infinity;
  for (const { place, parts } of sums.length > 0 ? sums : lines) {
    const [start, end] = [Number(parts.start), Number(parts.end)];
    // iperf 2 does not mark the line that sums up a test.
    if (start === 0 && end >= reached) continue;
    reached = end;
    // Its prefixes are powers of 1,000 for bits, and of 1,024 for bytes.
    const [size, base] = parts.unit === 'bits' ? [1, 1000] : [8, 1024];
    const unit = [1, base, base * base, base * base * base][['', 'K', 'M', 'G'].indexOf(parts.prefix)];
    rows.push({ place, cells: [(end - start).toFixed(6), String(Number(parts.rate) * size * unit)] });
  }
  if (rows.length === 0) refuse('this log of iperf has no intervals; measure again with -i 1');
  return tableOfRows(['duration_s', 'bits_per_second'], rows, refuse);
}
