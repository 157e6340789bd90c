import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { shorten } from '../../shorten.ts';
import { useAddress } from '../address.ts';
import { Figure, LegendKey } from '../chart/figure.tsx';
import { useWidth } from '../chart/use-width.ts';
import { formatInstant } from '../format.ts';
import type { Receiver, Run } from '../model/run.ts';
import { Section } from '../section.tsx';
import { useTimeline } from '../timeline.tsx';
import { useView } from '../view.ts';
import { addCells } from './add-cells.ts';
import { layOutTopology } from './lay-out-topology.ts';
import { MapDrawing } from './map-drawing.tsx';
import { simplify } from './simplify.ts';
import { TopologyDrawing } from './topology-drawing.tsx';

function* pathsFrom(run: Run, first: Receiver | undefined): Generator<number[]> {
  for (const receiver of first ? [first, ...run.receivers] : []) {
    yield [
      receiver.node,
      ...run.paths(receiver).flatMap(({ links }) => links.map((link) => run.data.links[link].from)),
    ];
  }
}

/** The network at the cursor's moment: each link's load, and one session's tree. */
export function Topology(): VNode {
  const { run, receiver } = useView();
  const { cursor } = useTimeline();
  const [frame, room] = useWidth();
  const [chosen, setChosen] = useAddress('session', 'step');

  const { sessions } = run.data.summary;
  const named = sessions.findIndex(({ name }) => name === chosen);
  const session = named >= 0 ? named : (receiver?.session ?? 0);
  const hasLevels = useMemo(() => run.receivers.some(({ level }) => level !== undefined), [run]);
  // The network stays the same throughout a live run, so new data is no reason to lay it out again.
  const whole = useMemo(() => addCells(run.data, simplify(run.data, pathsFrom(run, receiver))), []);
  const diagram = useMemo(
    () => (whole.omission ? addCells(run.data, simplify(run.data, pathsFrom(run, receiver))) : whole),
    [receiver?.index],
  );
  const layout = useMemo(
    () => (diagram.isMap ? undefined : layOutTopology(diagram, hasLevels, room)),
    [diagram, hasLevels, room],
  );

  const isMulticast = run.data.flows.some((flow) => flow.session === session && flow.multicast);
  const hint = [
    'A line’s width is its link’s load.',
    diagram.bundles.some(({ links }) => links.length > 1) && 'Between groups it is the busiest link’s.',
    diagram.bundles.some(({ kind }) => kind === 'radio') &&
      'Dotted lines share a Wi-Fi cell, and give a station’s traffic and the rate of its frames.',
    diagram.isMap ? 'Point at a dot or a line for its name.' : hasLevels && 'The number on a receiver is its level.',
    diagram.omission,
  ];
  const picker = sessions.length > 1 && (
    <select
      aria-label="Session"
      value={session}
      onChange={({ currentTarget }) => setChosen(sessions[Number(currentTarget.value)].name)}
    >
      {sessions.map(({ name, protocol }, index) => (
        <option value={index}>
          {name} ({protocol})
        </option>
      ))}
    </select>
  );
  const legend = (
    <>
      {sessions[session] && (
        <LegendKey
          label={`${isMulticast ? 'multicast tree' : 'path'} of ${shorten(sessions[session].name, 32)}`}
          color="var(--accent)"
        />
      )}
      <LegendKey label="full or dropping" color="var(--series-2)" />
      <LegendKey label="other links" color="var(--faint)" />
    </>
  );
  return (
    <Section id="network" title="Network" hint={hint.filter(Boolean).join(' ')} controls={picker}>
      <div class="panel">
        <Figure
          title={`Load at ${formatInstant(cursor, 1)}`}
          subject={run.data.summary.name}
          legend={legend}
          caption="A line’s width is its link’s load."
        >
          <div class="scrolls" ref={frame}>
            {layout ? (
              <TopologyDrawing diagram={diagram} layout={layout} session={session} />
            ) : (
              <MapDrawing diagram={diagram} room={room} session={session} />
            )}
          </div>
        </Figure>
      </div>
    </Section>
  );
}
