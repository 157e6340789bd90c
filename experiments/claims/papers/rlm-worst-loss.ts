import type { Figure } from '../../../web/chart/figure.ts';
import type { SweepRun } from '../../sweep/sweep-run.ts';
import type { Cases } from '../paper.ts';
import { casesOf, meanLine, numberOf, receiversOf } from './measures.ts';

const WINDOWS = ['1', '10', '100'] as const;
export type LossWindow = (typeof WINDOWS)[number];

/** The paper's measure (sections 4.1 and 4.3): the worst window of the worst receiver. */
export function worstLoss(run: SweepRun, window: LossWindow): number {
  return Math.max(...receiversOf(run).map((receiver) => numberOf(receiver.worstLoss[window])));
}

export function eachWindow(measure: (window: LossWindow) => number, windows: readonly LossWindow[] = WINDOWS): Cases {
  return casesOf(windows, (window) => `${window} s window`, measure);
}

export function worstLossFigure(runs: readonly SweepRun[], varied: string, label: string, unit?: string): Figure {
  return {
    title: `Worst loss against ${label.toLowerCase()}`,
    x: { label, unit, log: true },
    y: { label: 'Worst loss', unit: 'fraction' },
    lines: WINDOWS.map((window) => meanLine(`${window} s window`, runs, varied, (run) => worstLoss(run, window))),
  };
}
