import type { Network } from '../core/network.ts';
import { AIRTIME_USES, type CellRecord } from '../core/records.ts';
import type { Time } from '../core/time.ts';
import type { CellSummary } from './summary.ts';

/** A frame counts at its end, with its acknowledgement, which in a run that was cut short can tip a share over 1. */
function shareOfMeasured({ warmup }: Network, time: Time, part: Time): number | null {
  return time > warmup ? Math.min(1, part / (time - warmup)) : null;
}

/** `time` is how far the run got. */
export function summarizeCell(network: Network, record: CellRecord, time: Time): CellSummary {
  const { name, accessPoint, links } = network.cells[record.cell];
  const { airtime, frames, collisions, collidedFrames } = record;
  const share = (part: Time): number | null => shareOfMeasured(network, time, part);
  const parts = AIRTIME_USES.map((use, index) => [use, share(airtime[index])]);
  return {
    name,
    accessPoint: network.nodes[accessPoint].name,
    stations: links.length,
    airtime: share(airtime.reduce((sum, part) => sum + part)),
    airtimeOf: Object.fromEntries(parts),
    frames,
    collisions,
    collisionRate: frames > 0 ? collidedFrames / frames : null,
  };
}

/** The share of the medium's time that one direction of a station took. */
export function stationUtilization(network: Network, record: CellRecord, link: number, time: Time): number | null {
  return shareOfMeasured(network, time, record.linkAirtime[link - network.cells[record.cell].links[0]]);
}

/** For the report. Unlike the stations' utilizations, which each count a broadcast frame, these add up. */
export function airtimeShares(
  network: Network,
  record: CellRecord,
  time: Time,
): { sessionAirtime: [session: number, share: number][]; unicastAirtime: Record<number, number> } {
  const used = (times: Float64Array, first: number): [number, number][] =>
    Array.from(times, (part, index): [number, number] => [
      first + index,
      shareOfMeasured(network, time, part) ?? 0,
    ]).filter(([, share]) => share > 0);
  return {
    sessionAirtime: used(record.sessionAirtime, 0).sort(([, a], [, b]) => b - a),
    unicastAirtime: Object.fromEntries(used(record.unicastAirtime, network.cells[record.cell].links[0])),
  };
}
