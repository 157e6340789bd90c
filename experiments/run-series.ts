import type { Network } from '../core/network.ts';
import {
  type EndpointRecord,
  RECEIVER_COLUMNS,
  ReceiverColumn,
  type ReceiverRecord,
  type Records,
  type SenderRecord,
} from '../core/records.ts';
import { toSeconds } from '../core/time.ts';

/** One quantity at one host over time, in seconds, bits a second and fractions. */
export interface TimeSeries {
  readonly session: string;
  readonly host: string;
  /** `sendingRate`, `throughput`, `lossRate`, `delay`, `level`, or one of the protocol's `plots`. */
  readonly name: string;
  /** Tells apart the lines of one plot; otherwise ''. */
  readonly line: string;
  readonly times: readonly number[];
  readonly values: readonly number[];
}

export type RunSeries = readonly TimeSeries[];

type Curve = Omit<TimeSeries, 'session' | 'host'>;

/** A point at the start of each bin that has a value. The run's end may cut the last bin short. */
function binned(network: Network, end: number, name: string, read: (bin: number, seconds: number) => number): Curve {
  const { interval } = network.recording;
  const curve = { name, line: '', times: [] as number[], values: [] as number[] };
  for (let bin = 0; bin * interval < end; bin++) {
    const value = read(bin, toSeconds(Math.min(interval, end - bin * interval)));
    if (Number.isNaN(value)) continue;
    curve.times.push(toSeconds(bin * interval));
    curve.values.push(value);
  }
  return curve;
}

function senderCurves(network: Network, end: number, { series }: SenderRecord): Curve[] {
  return [binned(network, end, 'sendingRate', (bin, seconds) => (8 * (series[bin] ?? 0)) / seconds)];
}

function receiverCurves(network: Network, end: number, { reception, levels }: ReceiverRecord): Curve[] {
  const cell = (bin: number, column: keyof typeof ReceiverColumn): number =>
    reception.series[bin * RECEIVER_COLUMNS + ReceiverColumn[column]] ?? 0;
  const curves = [
    binned(network, end, 'throughput', (bin, seconds) => (8 * cell(bin, 'bytes')) / seconds),
    binned(network, end, 'lossRate', (bin) => cell(bin, 'lost') / (cell(bin, 'lost') + cell(bin, 'packets'))),
    binned(network, end, 'delay', (bin) => toSeconds(cell(bin, 'delay') / cell(bin, 'packets'))),
  ];
  if (levels === null) return curves;
  if (levels.changesOmitted > 0) return [...curves, binned(network, end, 'level', (bin) => levels.series[bin])];
  return [
    ...curves,
    { name: 'level', line: '', times: levels.changeTimes.map(toSeconds), values: levels.changeLevels },
  ];
}

export function runSeries(network: Network, records: Records): RunSeries {
  return records.nodes.flatMap(({ node, senders, receivers }) => {
    const named = ({ flow, plots }: EndpointRecord, curves: Curve[]): TimeSeries[] => {
      const owner = { session: network.sessions[network.flows[flow].session].name, host: network.nodes[node].name };
      const plotted = plots.map(({ plot, times, ...rest }) => ({ name: plot, times: times.map(toSeconds), ...rest }));
      return [...curves, ...plotted].map((curve) => ({ ...owner, ...curve }));
    };
    return [
      ...senders.flatMap((record) => named(record, senderCurves(network, records.time, record))),
      ...receivers.flatMap((record) => named(record, receiverCurves(network, records.time, record))),
    ];
  });
}
