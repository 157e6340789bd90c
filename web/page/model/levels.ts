import { TICK_SECONDS } from '../../data/series-format.ts';
import type { Points } from '../../chart/line.ts';
import type { Receiver, Run } from './run.ts';

/** As steps: at their exact times where every change was recorded, and else bin by bin. */
export function levelSteps(run: Run, { level, levelChanges }: Receiver): Points {
  if (level === undefined) return { x: [], y: [] };
  if (levelChanges === undefined) return run.series.points(level);
  const [x, y]: number[][] = [[], []];
  for (let place = 0, time = 0; place < levelChanges.length; place += 2) {
    x.push((time += levelChanges[place]) * TICK_SECONDS);
    y.push(levelChanges[place + 1]);
  }
  return { x, y };
}

/** 0 for a receiver that is not running, or whose protocol has no levels. */
export function levelAt(run: Run, { level, levelChanges, flow }: Receiver, time: number): number {
  if (level === undefined || time > run.data.flows[flow].stop) return 0;
  if (levelChanges === undefined) return run.series.at(level, time) || 0;
  let held = 0;
  for (let place = 0, changedAt = 0; place < levelChanges.length; place += 2) {
    if ((changedAt += levelChanges[place]) * TICK_SECONDS > time) break;
    held = levelChanges[place + 1];
  }
  return held;
}
