import type { StepKind } from '../../../core/records.ts';
import type { ValueObject } from '../../../core/value.ts';
import type { PageEndpoint } from '../../data/page-data.ts';
import { TICK_SECONDS } from '../../data/series-format.ts';
import type { Run } from './run.ts';

export interface Step extends StepKind {
  /** Seconds. */
  readonly time: number;
  /** These three only where the host was recorded in detail. */
  readonly context?: ValueObject;
  readonly changes?: ValueObject;
  readonly data?: ValueObject;
}

/** A protocol knows its clients by address only, and a reader knows them by name. */
function readable(run: Run, label: string): string {
  const address = /^client (\d+)$/.exec(label)?.[1];
  return (address && run.data.nodes[Number(address)]?.name) ?? label;
}

/** The steps of each of a host's machines, by its label. */
export function stepsByMachine(run: Run, { steps, details }: PageEndpoint): Map<string, Step[]> {
  const machines = new Map<string, Step[]>();
  const firstDetailed = steps.length / 2 - details.length;
  for (let index = 0, time = 0; index < steps.length / 2; index++) {
    const kind = run.data.stepKinds[steps[2 * index + 1]];
    const earlier = machines.get(kind.machine) ?? [];
    machines.set(kind.machine, earlier);
    const [changes, data] = details[index - firstDetailed] ?? [];
    const context = changes && { ...earlier.at(-1)?.context, ...changes };
    earlier.push({ ...kind, time: (time += steps[2 * index]) * TICK_SECONDS, context, changes, data });
  }
  return new Map(Array.from(machines, ([label, taken]) => [readable(run, label), taken]));
}
