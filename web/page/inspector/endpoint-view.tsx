import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { allStates } from '../../statechart/notation.ts';
import { type ChartContent, TimeChart } from '../chart/time-chart.tsx';
import type { Receiver, Run } from '../model/run.ts';
import { useView } from '../view.ts';
import { receiverCharts, senderCharts } from './endpoint-charts.ts';
import { useMachineHistory } from './machine-history.ts';
import { MachinePanel } from './machine-panel.tsx';
import { sideBySide } from './side-by-side.ts';
import { StateLanes } from './state-lanes.tsx';

export type Side = 'receiver' | 'sender';

/** One end of a receiver's flow: its charts beside its machine, so that both are in sight while the cursor moves. */
export function EndpointView({ run, receiver, side }: { run: Run; receiver: Receiver; side: Side }): VNode {
  const flow = run.data.flows[receiver.flow];
  const { sender, stop } = flow;
  const endpoint = side === 'sender' ? sender : receiver;
  const subject = run.data.nodes[endpoint.node].name;
  const chart = run.data.sessions[receiver.session].machines[side];
  const history = useMachineHistory(run, endpoint, stop, receiver.name);
  const { other } = useView();
  const charts = useMemo(() => {
    const chartsOf = (one: Receiver): ChartContent[] =>
      side === 'sender' ? senderCharts(run, run.data.flows[one.flow]) : receiverCharts(run, one);
    if (other === undefined || (side === 'sender' && other.flow === receiver.flow)) return chartsOf(receiver);
    return sideBySide([run.describe(receiver), chartsOf(receiver)], [run.describe(other), chartsOf(other)]);
  }, [endpoint, other]);
  const whose = other && side === 'receiver' ? `${subject} and ${other.name}` : subject;
  const states = useMemo(() => {
    const declared = (chart ? allStates(chart) : []).map(({ path }) => path);
    const visited = new Set(history.steps.flatMap(({ active }) => active));
    return [...visited].sort((a, b) => declared.indexOf(a) - declared.indexOf(b));
  }, [history.steps]);

  const hasMachine = chart !== undefined || history.steps.length > 0;
  const drawn = charts.map((one) => (
    <TimeChart key={one.title} {...one} subject={whose} height={hasMachine ? 132 : 170} />
  ));
  if (!hasMachine) return <div class="chart-grid fills">{drawn}</div>;
  return (
    <div class="chart-grid with-machine">
      <div class="stack beside-machine">
        {states.length > 0 && (
          <StateLanes states={states} steps={history.steps} subject={subject} knownUntil={history.knownUntil} />
        )}
        {drawn}
      </div>
      <MachinePanel {...{ chart, history, endpoint, stop, subject }} />
    </div>
  );
}
