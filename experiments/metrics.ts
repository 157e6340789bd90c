import { isPlainObject } from '../core/value.ts';
import type { ScenarioBundle } from '../scenario/scenario.ts';
import type { Axis } from '../web/sweep/figure.ts';

interface Metric extends Axis {
  /** A table that has that metric has this one too, since that one alone can mislead. */
  readonly beside?: string;
}

/** The figures that tables and pages show, by their keys in a receiver's row. The CSV files have all. */
export const METRICS: Readonly<Record<string, Metric>> = {
  throughput: { label: 'Throughput', unit: 'bps' },
  lossRate: { label: 'Loss', unit: 'fraction' },
  'worstLoss.1': { label: 'Worst loss in 1 s', unit: 'fraction' },
  longestGap: { label: 'Longest gap', unit: 's', beside: 'lossRate' },
  meanDelay: { label: 'Delay', unit: 's' },
  'delay.p95': { label: '95th percentile of delay', unit: 's' },
  level: { label: 'Level' },
  convergenceTime: { label: 'Convergence time', unit: 's' },
  converged: { label: 'Converged', unit: 'fraction' },
  fairnessIndex: { label: 'Fairness index' },
  residualLoss: { label: 'Residual loss', unit: 'fraction' },
  psnr: { label: 'PSNR', unit: 'dB' },
  'video.startupDelay': { label: 'Start-up', unit: 's', beside: 'psnr' },
  'figures.meanBitrate': { label: 'Bitrate shown', unit: 'bps' },
  'figures.stallSeconds': { label: 'Stalled', unit: 's', beside: 'figures.meanBitrate' },
  'cell.airtime': { label: 'Cell’s airtime', unit: 'fraction' },
};

/** Gives each host's group, which is its own name if it was declared alone. */
export function hostGroups({ hosts }: ScenarioBundle['resolved']): (host: string) => string {
  const counts = new Map(
    (Array.isArray(hosts) ? hosts : []).filter(isPlainObject).map(({ name, count }) => [String(name), Number(count)]),
  );
  return (host) => {
    const [, group = '', number] = /^(.*)-([1-9]\d*)$/s.exec(host) ?? [];
    return Number(number) <= (counts.get(group) ?? 0) ? group : host;
  };
}
