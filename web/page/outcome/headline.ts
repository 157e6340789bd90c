import { formatNumber, formatPercent, formatValue } from '../format.ts';
import type { Run } from '../model/run.ts';
import type { OutcomeRow } from './outcome-row.ts';

function aboutLevels(rows: readonly OutcomeRow[], isFinal: boolean): string {
  if (rows.length === 1) {
    const [{ label, level, bestLevel, atBest, flows }] = rows;
    const path = flows > 1 ? 'without the other flows its path' : 'its path';
    const verdict = atBest === 1 ? ', the best for its path' : `; ${path} could carry level ${bestLevel}`;
    return `${label} ${isFinal ? 'ended' : 'is'} at level ${level}${verdict}.`;
  }
  const atBest = rows.filter((row) => row.atBest === 1).length;
  const near = rows.filter((row) => row.atBest === 0 && Math.abs(row.level - row.bestLevel) === 1).length;
  const count = atBest === rows.length ? 'All' : `${formatNumber(atBest)} of`;
  const verb = isFinal ? 'ended' : atBest === 1 ? 'is' : 'are';
  const rest = near === 0 ? '' : `, and ${formatNumber(near)} more within one level`;
  return `${count} ${formatNumber(rows.length)} receivers ${verb} at the best level for their path${rest}.`;
}

/** Of the receiver with the median throughput, so that the figures belong together. */
function aboutRates(rows: readonly OutcomeRow[], subject: string, isFinal: boolean): string {
  const { throughput, capacity, flows, loss } = rows.toSorted((a, b) => a.throughput - b.throughput)[rows.length >> 1];
  const share = formatPercent(throughput / capacity || 0, 0);
  const path = flows > 1 ? `a bottleneck that ${formatNumber(flows)} flows share` : 'its path’s capacity';
  const got = `${isFinal ? 'got' : 'has had'} ${formatValue(throughput, 'bps')}`;
  return `${subject} ${got}, ${share} of ${path}, with ${formatValue(loss, 'fraction')} loss.`;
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
