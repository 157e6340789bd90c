import type { ComponentChildren, VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { Cells } from './cells/cells.tsx';
import { Crowd } from './crowd/crowd.tsx';
import { Inspector } from './inspector/inspector.tsx';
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
import { usePicks, ViewContext } from './view.ts';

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
  onPick?(receivers: readonly Receiver[]): void;
}

export function App({ run, isLive = false, liveControls, onPick }: AppProps): VNode {
  const view = usePicks(run, isLive, liveControls !== undefined);
  const { receiver, other } = view;
  useEffect(() => onPick?.([receiver ?? [], other ?? []].flat()), [receiver?.index, other?.index]);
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
