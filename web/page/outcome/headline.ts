import { formatNumber, formatValue } from '../format.ts';
import type { Run } from '../model/run.ts';
import { median } from '../model/spread.ts';
import type { OutcomeRow } from './outcome-row.ts';

function aboutLevels(rows: readonly OutcomeRow[], isFinal: boolean): string {
  if (rows.length === 1) {
    const [{ label, level, bestLevel, atBest }] = rows;
    const verdict = atBest === 1 ? ', the best for its path' : `; the best for its path is ${bestLevel}`;
    return `${label} ${isFinal ? 'ended' : 'is'} at level ${level}${verdict}.`;
  }
  const atBest = rows.filter((row) => row.atBest === 1).length;
  const near = rows.filter((row) => row.atBest === 0 && Math.abs(row.level - row.bestLevel) === 1).length;
  const count = atBest === rows.length ? 'All' : `${formatNumber(atBest)} of`;
  const verb = isFinal ? 'ended' : atBest === 1 ? 'is' : 'are';
  const rest = near === 0 ? '' : `, and ${formatNumber(near)} one level from it`;
  return `${count} ${formatNumber(rows.length)} receivers ${verb} at the best level for their path${rest}.`;
}

function aboutRates(rows: readonly OutcomeRow[], subject: string, isFinal: boolean): string {
  const typical = (valueOf: (row: OutcomeRow) => number, unit: string): string =>
    formatValue(median(rows.map(valueOf).filter(Number.isFinite)) || 0, unit);
  const rate = typical(({ throughput }) => throughput, 'bps');
  const share = typical(({ throughput, capacity }) => Math.round((100 * throughput) / capacity) / 100, 'fraction');
  const loss = typical((row) => row.loss, 'fraction');
  return `${subject} ${isFinal ? 'got' : 'has had'} ${rate}, ${share} of its path’s capacity, with ${loss} loss.`;
}

/** The run's answer in two sentences, from the rows of all its receivers. Cross traffic yields to adaptive sessions. */
export function headline(run: Run, rows: readonly OutcomeRow[]): [string, string] {
  if (rows.length === 0) return ['This scenario has no receivers.', ''];
  const { complete, warmup } = run.data.summary;
  const layered = rows.filter(({ level, bestLevel }) => !Number.isNaN(level + bestLevel));
  const isMeasured = run.now > warmup;
  if (layered.length === 0) {
    if (!isMeasured) return ['Nothing has been measured yet.', ''];
    return [aboutRates(rows, rows.length === 1 ? rows[0].label : 'The median receiver', complete), ''];
  }
  const subject = layered.length === 1 ? 'It' : 'The median one';
  return [aboutLevels(layered, complete), isMeasured ? aboutRates(layered, subject, complete) : ''];
}
