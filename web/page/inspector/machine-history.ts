import { bisector } from 'd3-array';
import { useMemo, useState } from 'preact/hooks';
import type { PageEndpoint } from '../../data/page-data.ts';
import { changesState } from '../../statechart/notation.ts';
import type { Run } from '../model/run.ts';
import { type Step, stepsByMachine } from '../model/steps.ts';
import { useTimeline } from '../timeline.tsx';

/** One of a host's machines, and where the cursor is among its steps. */
export interface MachineHistory {
  /** Of all the host's machines. */
  readonly labels: readonly string[];
  readonly label: string;
  readonly steps: readonly Step[];
  /** The last step up to the cursor, or -1. */
  readonly index: number;
  /** Undefined where the state at the cursor is not known. */
  readonly step: Step | undefined;
  knownUntil(step: Step): number;
  pickLabel(label: string): void;
  goToStep(index: number): void;
  /** Moves to the next time that the machine enters a state, starting over after the last. */
  goToState(path: string): void;
}

const stepsUpTo = bisector((step: Step) => step.time).right;
const NO_STEPS: readonly Step[] = [];

/** A sender may run a machine for each receiver. That of `receiver` is then shown until another is picked. */
export function useMachineHistory(run: Run, endpoint: PageEndpoint, stop: number, receiver: string): MachineHistory {
  const { cursor, scrub } = useTimeline();
  const machines = useMemo(() => stepsByMachine(run, endpoint), [endpoint]);
  const [choice, setChoice] = useState({ label: '', receiver: '' });
  const wanted = choice.receiver === receiver ? choice.label : receiver;
  const pickLabel = (name: string): void => setChoice({ label: name, receiver });
  const labels = [...machines.keys()];
  const label = [wanted, ''].find((one) => machines.has(one)) ?? labels[0] ?? '';
  const steps = machines.get(label) ?? NO_STEPS;
  // Several steps can share a moment, so the cursor alone does not tell which was picked.
  const [picked, setPicked] = useState(-1);
  const index = steps[picked]?.time === cursor ? picked : stepsUpTo(steps, cursor) - 1;

  const knownUntil = ({ time }: Step): number =>
    Math.min(run.now, stop, ...endpoint.unrecorded.flatMap(([from, to]) => (time < to ? from : [])));
  const goToStep = (to: number): void => {
    setPicked(to);
    scrub(steps[to].time);
  };
  const goToState = (path: string): void => {
    const entries = [...steps.keys()].filter(
      (at) => changesState(steps[at]) && steps[at].active.includes(path) && !steps[at - 1]?.active.includes(path),
    );
    if (entries.length > 0) goToStep(entries.find((at) => at > index) ?? entries[0]);
  };
  const step = index >= 0 && cursor <= knownUntil(steps[index]) ? steps[index] : undefined;
  return { labels, label, steps, index, step, knownUntil, pickLabel, goToStep, goToState };
}
