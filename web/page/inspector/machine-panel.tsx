import type { VNode } from 'preact';
import type { PageEndpoint } from '../../data/page-data.ts';
import { allStates } from '../../statechart/notation.ts';
import type { Statechart } from '../../statechart/statechart.ts';
import { countOf, formatInstant } from '../format.ts';
import { useTimeline } from '../timeline.tsx';
import type { MachineHistory } from './machine-history.ts';
import { StatechartDrawing } from './statechart-drawing.tsx';
import { StepCause, StepContext } from './step-details.tsx';
import { StepList } from './step-list.tsx';

interface MachinePanelProps {
  /** Undefined for a machine that its protocol does not list in `machines`. */
  readonly chart: Statechart | undefined;
  readonly history: MachineHistory;
  readonly endpoint: PageEndpoint;
  readonly stop: number;
  readonly subject: string;
}

/** The statechart at the cursor, the transition that led there, the timeline and the context. */
export function MachinePanel({ chart, history, endpoint, stop, subject }: MachinePanelProps): VNode {
  const { cursor } = useTimeline();
  const { labels, label, steps, index, step } = history;
  const active = (chart ? allStates(chart) : []).filter(({ path }) => step?.active.includes(path));
  const whyUnknown = (): string => {
    if (index < 0) return `The machine has not started; the host starts at ${formatInstant(endpoint.start, 1)}.`;
    if (cursor > stop) return `The session stopped at ${formatInstant(stop, 1)}.`;
    return `The state at this moment is not known: the record was full at ${formatInstant(steps[index].time, 1)}.`;
  };
  return (
    <div class="panel stack machine">
      {labels.length > 1 && (
        <select
          aria-label="Machine"
          value={label}
          onChange={({ currentTarget }) => history.pickLabel(currentTarget.value)}
        >
          {labels.map((one) => (
            <option value={one}>{one === '' ? 'Main machine' : `Machine for ${one}`}</option>
          ))}
        </select>
      )}
      {chart && <StatechartDrawing chart={chart} subject={subject} step={step} onPickState={history.goToState} />}
      {step && (
        <StepCause
          step={step}
          description={active
            .map(({ description }) => description)
            .join(' ')
            .trim()}
        />
      )}
      {!step && <p class="step-cause muted">{whyUnknown()}</p>}
      <StepList steps={steps} current={index} onPick={history.goToStep} />
      {endpoint.stepsOmitted > 0 && (
        <p class="hint">{countOf(endpoint.stepsOmitted, 'more transition')} did not fit in the record.</p>
      )}
      {step?.context && <StepContext step={step} before={steps[index - 1]} />}
    </div>
  );
}
