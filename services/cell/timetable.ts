import type { CellSpec, LinkPhase } from '../../core/network.ts';
import type { Time } from '../../core/time.ts';
import type { StationWire } from './station-wire.ts';

/** All that events change in a cell at one instant. */
export interface CellChange {
  readonly at: Time;
  readonly wires: StationWire[];
  broadcast?: LinkPhase;
}

/** The latest first. */
export function timetableOf(cell: CellSpec, wires: readonly StationWire[]): CellChange[] {
  const changes = new Map<Time, CellChange>();
  const changeAt = (at: Time): CellChange =>
    changes.get(at) ?? (changes.set(at, { at, wires: [] }).get(at) as CellChange);
  for (const wire of wires) for (const { start } of wire.spec.phases.slice(1)) changeAt(start).wires.push(wire);
  for (const phase of cell.phases.slice(1)) changeAt(phase.start).broadcast = phase;
  return [...changes.values()].sort((a, b) => b.at - a.at);
}
