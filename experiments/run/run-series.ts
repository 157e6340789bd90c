import type { EndpointRecord, ReceiverRecord } from '../../core/records.ts';
import { toSeconds } from '../../core/time.ts';
import type { Results } from '../../results/results.ts';
import { type Column, TimeSeries } from '../../results/time-series.ts';

/** One quantity at one host over time, in seconds, bits a second and fractions. */
export interface HostSeries {
  readonly session: string;
  readonly host: string;
  /** `sendingRate`, `throughput`, `lossRate`, `meanDelay`, `level`, or one of the protocol's `plots`. */
  readonly name: string;
  /** Tells apart the lines of one plot; otherwise ''. */
  readonly line: string;
  readonly times: readonly number[];
  readonly values: readonly number[];
}

type Curve = Omit<HostSeries, 'session' | 'host'>;

/** A point at the start of each bin that has a value. */
function binned({ starts }: TimeSeries, name: string, column: Column): Curve {
  const known = (_: number, bin: number): boolean => !Number.isNaN(column[bin]);
  return { name, line: '', times: [...starts].filter(known), values: [...column].filter(known) };
}

function receiverCurves(bins: TimeSeries, record: ReceiverRecord): Curve[] {
  const columns = bins.receiver(record);
  const curves = (['throughput', 'lossRate', 'meanDelay'] as const).map((name) => binned(bins, name, columns[name]));
  const { levels } = record;
  if (!levels || !columns.level) return curves;
  const changes = { name: 'level', line: '', times: levels.changeTimes.map(toSeconds), values: levels.changeLevels };
  return [...curves, levels.changesOmitted > 0 ? binned(bins, 'level', columns.level) : changes];
}

export function runSeries({ network, records }: Results): HostSeries[] {
  const bins = new TimeSeries(network, records.time);
  return records.nodes.flatMap(({ node, senders, receivers }) => {
    const named = ({ flow, plots }: EndpointRecord, curves: Curve[]): HostSeries[] => {
      const owner = { session: network.sessions[network.flows[flow].session].name, host: network.nodes[node].name };
      const plotted = plots.map(({ plot, times, ...rest }) => ({ name: plot, times: times.map(toSeconds), ...rest }));
      return [...curves, ...plotted].map((curve) => ({ ...owner, ...curve }));
    };
    return [
      ...senders.flatMap((record) => named(record, [binned(bins, 'sendingRate', bins.sendingRate(record))])),
      ...receivers.flatMap((record) => named(record, receiverCurves(bins, record))),
    ];
  });
}
