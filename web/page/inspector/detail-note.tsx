import type { VNode } from 'preact';
import type { PageEndpoint } from '../../data/page-data.ts';
import { useView } from '../view.ts';

/** Says what is missing for a host that was not recorded in detail all along, and how to get it. */
export function DetailNote({ endpoint }: { endpoint: PageEndpoint }): VNode | null {
  const { run, isLive } = useView();
  const { name } = run.data.nodes[endpoint.node];
  if (endpoint.detailed && 2 * endpoint.details.length === endpoint.steps.length) return null;
  if (endpoint.detailed || isLive) {
    return (
      <p class="note">
        {name} is recorded in detail from when it was picked in the live view. Before that only its changes of state
        were kept.
      </p>
    );
  }
  return (
    <p class="note">
      Only a sample of hosts is recorded in detail; {name} kept its changes of state. For its context, its other
      transitions and its protocol’s plots, add <code>{`record: { detail: [${name}] }`}</code> to the scenario. The
      result will be the same.
    </p>
  );
}
