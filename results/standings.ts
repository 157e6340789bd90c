import type { LevelRecord } from '../core/records.ts';
import { attendanceOf } from './attendance.ts';
import { recordsByFlow } from './flow-records.ts';
import type { Standing } from './outcome.ts';
import type { Results } from './results.ts';
import { fullRows } from './descriptors.ts';

/** In the order of the summary's receivers. */
export function standingsOf({ network, records, summary }: Results): Standing[] {
  const rows = fullRows(summary);
  const attendance = network.flows.some(({ visits }) => visits) ? attendanceOf(network, summary) : [];
  const latestBin = Math.ceil(records.time / network.recording.interval) - 1;
  const latest = ({ changesOmitted, changeLevels, series }: LevelRecord): number | undefined =>
    changesOmitted === 0 ? changeLevels.at(-1) : series[latestBin];
  return recordsByFlow(network, records)
    .toSorted((a, b) => a.flow.session - b.flow.session)
    .flatMap(({ receivers }) => receivers)
    .map(({ stop, record }, index) => {
      const row = rows[index];
      const end = Math.min(records.time, stop);
      const isOver = summary.complete || end === stop;
      return {
        summary: row,
        endLevel: record.levels === null ? undefined : (isOver && row.finalLevel) || latest(record.levels),
        ...(attendance[index]?.neverCame ? { neverCame: true } : attendance[index]?.passedBy && { passedBy: true }),
      };
    });
}
