import type { VNode } from 'preact';
import type { Value, ValueObject } from '../../../core/value.ts';
import { triggerLabel } from '../../statechart/notation.ts';
import { formatInstant } from '../format.ts';
import type { Step } from '../model/steps.ts';
import { moveLabel } from './step-list.tsx';

function show(value: Value): string {
  if (typeof value === 'number')
    return String(Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(4)));
  if (Array.isArray(value)) return `[${value.map(show).join(', ')}]`;
  if (typeof value === 'object' && value !== null) return `{ ${showFields(value as ValueObject)} }`;
  return String(value);
}

function showFields(fields: ValueObject): string {
  return Object.entries(fields)
    .map(([key, value]) => `${key}: ${show(value)}`)
    .join(', ');
}

/** Why the machine is where it is: the latest transition's event, guard and actions. */
export function StepCause({ step, description }: { step: Step; description: string }): VNode {
  const data = showFields(step.data ?? {});
  return (
    <div class="step-cause">
      <p>
        <b>{moveLabel(step)}</b> <span class="muted">at&nbsp;{formatInstant(step.time)}</span>
      </p>
      <dl class="fields">
        <dt>event</dt>
        <dd title={data}>
          {triggerLabel({ event: step.event, guard: '' })} <span class="muted">{data}</span>
        </dd>
        <dt>guard</dt>
        <dd>{step.guard || '–'}</dd>
        <dt>actions</dt>
        <dd>{step.actions.join(', ') || '–'}</dd>
      </dl>
      {description !== '' && <p class="muted">{description}</p>}
    </div>
  );
}

/** The context after a step, with what the step changed picked out. */
export function StepContext({ step, before }: { step: Step; before: Step | undefined }): VNode {
  const hasChanged = (key: string): boolean => before?.context !== undefined && Object.hasOwn(step.changes ?? {}, key);
  return (
    <div>
      <h3>
        Context <span class="muted">after this transition</span>
      </h3>
      <dl class="fields context" aria-label="Context">
        {Object.entries(step.context ?? {}).map(([key, value]) => (
          <>
            <dt>{key}</dt>
            <dd>
              {hasChanged(key) ? (
                <mark title={`was ${show(before?.context?.[key] ?? null)}`}>{show(value)}</mark>
              ) : (
                show(value)
              )}
            </dd>
          </>
        ))}
      </dl>
    </div>
  );
}
