import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { Cells } from './cells/cells.tsx';
import { Crowd } from './crowd/crowd.tsx';
import { Inspector } from './inspector/inspector.tsx';
import { linksByTrouble } from './links/link-order.ts';
import { Links } from './links/links.tsx';
import type { Receiver, Run } from './model/run.ts';
import { Outcome } from './outcome/outcome.tsx';
import { OverTime } from './over-time.tsx';
import { Page } from './page.tsx';
import { Picture } from './picture/picture.tsx';
import { ProtocolPlots } from './protocol-plots.tsx';
import { TimelineProvider } from './timeline.tsx';
import { Topology } from './topology/topology.tsx';
import { Transport } from './transport.tsx';
import { ViewContext } from './view.ts';

const SECTIONS = {
  outcome: 'Outcome',
  network: 'Network',
  'over-time': 'Over time',
  crowd: 'Distributions',
  picture: 'Picture',
  inspector: 'Inspector',
  protocol: 'Protocol',
  cells: 'Wi-Fi',
  links: 'Queues',
};

interface AppProps {
  readonly run: Run;
  /** These three are for the live view. */
  readonly isLive?: boolean;
  readonly liveControls?: ComponentChildren;
  onPick?(receiver: Receiver): void;
}

/** The receiver with most to show. */
function firstChoice({ receivers, data, busiestOfPrograms }: Run): number {
  if (busiestOfPrograms) return busiestOfPrograms.index;
  if (data.pictures.length > 0) return data.pictures[0].receiver;
  const detailed = receivers.filter((receiver) => receiver.detailed);
  return (detailed.find(({ session }) => data.sessions[session].machines.receiver) ?? detailed[0])?.index ?? 0;
}

export function App({ run, isLive = false, liveControls, onPick }: AppProps): VNode {
  const [index, pickReceiver] = useState(() => firstChoice(run));
  const [pickedLink, pickLink] = useState<number | undefined>(undefined);
  const [cell, pickCell] = useState(0);
  const receiver = run.receivers.at(index);
  const worstLink = useMemo(() => linksByTrouble(run)[0] ?? 0, [run]);
  const link = pickedLink ?? worstLink;
  const isServed = liveControls !== undefined;
  const view = useMemo(
    () => ({ run, receiver, link, cell, isLive, isServed, pickReceiver, pickLink, pickCell }),
    [run, receiver, link, cell, isLive],
  );
  useEffect(() => receiver && onPick?.(receiver), [index]);
  const hasPictures = run.data.pictures.length > 0;
  const { cells } = run.data.summary;
  const isCrowd = run.audience.length > 2;
  const lacking = [!hasPictures && 'picture', !cells && 'cells', !isCrowd && 'crowd'];
  const { versions } = run.data.summary.run;
  return (
    <ViewContext.Provider value={view}>
      <TimelineProvider run={run}>
        <Page sections={Object.entries(SECTIONS).filter(([id]) => !lacking.includes(id))}>
          <Outcome />
          <Topology />
          <OverTime />
          {isCrowd && <Crowd />}
          {hasPictures && <Picture />}
          {receiver && <Inspector receiver={receiver} />}
          {receiver && <ProtocolPlots receiver={receiver} />}
          {cells && <Cells cells={cells} />}
          <Links />
          <p class="hint colophon">
            Layercast {versions.layercast}. The exact figures are in summary.json and the CSV files.
          </p>
        </Page>
        <Transport liveControls={liveControls} />
      </TimelineProvider>
    </ViewContext.Provider>
  );
}
