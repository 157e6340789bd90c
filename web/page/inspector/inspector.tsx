import type { VNode } from 'preact';
import { useAddress } from '../address.ts';
import type { Receiver } from '../model/run.ts';
import { Section } from '../section.tsx';
import { useView } from '../view.ts';
import { BadMomentList } from './bad-moment-list.tsx';
import { DetailNote } from './detail-note.tsx';
import { EndpointView, type Side } from './endpoint-view.tsx';
import { HostSessions } from './host-sessions.tsx';
import { ReceiverPicker } from './receiver-picker.tsx';

/** One receiver, or its sender, step by step. */
export function Inspector({ receiver }: { receiver: Receiver }): VNode {
  const { run } = useView();
  const [chosen, setSide] = useAddress('side', 'step');
  const side: Side = chosen === 'sender' ? chosen : 'receiver';
  const endpoint = side === 'sender' ? run.data.flows[receiver.flow].sender : receiver;
  const { protocol } = run.data.summary.sessions[receiver.session];
  const hint =
    run.data.sessions[receiver.session].machines[side] === undefined
      ? `The ${protocol} ${side} has no statechart.`
      : `The ${protocol} ${side}’s machine at the cursor. Pick a state to jump to its next entry.`;
  const controls = (
    <>
      <ReceiverPicker receiver={receiver} />
      <span class="segmented" role="group" aria-label="Side">
        <button aria-pressed={side === 'receiver'} onClick={() => setSide(undefined)}>
          Receiver
        </button>
        <button aria-pressed={side === 'sender'} onClick={() => setSide('sender')}>
          Its sender
        </button>
      </span>
    </>
  );
  return (
    <Section id="inspector" title={`Inside ${run.data.nodes[endpoint.node].name}`} hint={hint} controls={controls}>
      <div class="stack">
        {receiver.neverCame && (
          <p class="note">
            {receiver.name} has not been in session {receiver.summary.session}.
          </p>
        )}
        {side === 'receiver' && <HostSessions receiver={receiver} />}
        {side === 'receiver' && <BadMomentList receiver={receiver} />}
        <DetailNote endpoint={endpoint} />
        <EndpointView run={run} receiver={receiver} side={side} />
      </div>
    </Section>
  );
}
