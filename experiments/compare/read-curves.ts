import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { csvCell } from '../../results/csv.ts';
import type { ReceiverSummary } from '../../results/summary.ts';
import type { Point } from '../../web/chart/figure.ts';

export type Curves = Readonly<Record<'throughput' | 'lossRate' | 'meanDelay', Point[]>>;

interface Bin {
  /** Receivers, each counted by the share of the bin that it was there for. */
  present: number;
  throughput: number;
  packets: number;
  lost: number;
  delays: number;
}

const HEADING = 'time,session,host,sender,level,throughput,packets,lost,lossRate,meanDelay';
/** The cells before `level`. A name may hold commas, so the numbers are counted from the end. */
const LABEL_CELLS = 4;
const MOST_POINTS = 300;

/** Each group's curves, from receivers.csv, one line at a time. Undefined if that file is missing or not ours. */
export async function readCurves(
  folder: string,
  groups: readonly (readonly ReceiverSummary[])[],
): Promise<Curves[] | undefined> {
  const bins = groups.map(() => new Map<number, Bin>());
  const byLabel = new Map(
    groups.flatMap((rows, index) =>
      rows.map(({ session, host, sender }) => [[session, host, sender].map(csvCell).join(','), bins[index]] as const),
    ),
  );
  const file = await open(join(folder, 'receivers.csv')).catch(() => undefined);
  let numberCells = 0;
  try {
    for await (const line of file?.readLines() ?? []) {
      if (numberCells === 0 && !line.startsWith(HEADING)) break;
      const cells = line.split(',');
      numberCells ||= cells.length - LABEL_CELLS;
      const ofGroup = byLabel.get(cells.slice(1, -numberCells).join(','));
      if (ofGroup === undefined) continue;
      const [, throughput, packets, lost, , delay, present = 1] = cells.slice(-numberCells).map(Number);
      add(ofGroup, Number(cells[0]), { present, throughput, packets, lost, delays: delay * packets });
    }
  } catch {
    return undefined;
  } finally {
    await file?.close();
  }
  return numberCells > 0 ? bins.map(curvesOf) : undefined;
}

function add(bins: Map<number, Bin>, time: number, part: Bin): void {
  const bin = bins.get(time);
  if (bin === undefined) return void bins.set(time, { ...part });
  for (const key of ['present', 'throughput', 'packets', 'lost', 'delays'] as const) bin[key] += part[key];
}

function curvesOf(recorded: ReadonlyMap<number, Bin>): Curves {
  const times = [...recorded.keys()];
  const stride = Math.ceil(times.length / MOST_POINTS);
  const bins = new Map<number, Bin>();
  for (const [index, bin] of [...recorded.values()].entries()) add(bins, times[index - (index % stride)], bin);
  const curve = (valueOf: (bin: Bin) => number): Point[] => Array.from(bins, ([x, bin]) => ({ x, y: valueOf(bin) }));
  return {
    throughput: curve(({ throughput, present }) => (present > 0 ? throughput / present : NaN)),
    lossRate: curve(({ packets, lost }) => lost / (packets + lost)),
    meanDelay: curve(({ delays, packets }) => delays / packets),
  };
}
