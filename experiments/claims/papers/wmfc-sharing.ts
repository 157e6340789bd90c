// The experiments on the wired network of the paper's Fig. 3.
import { modelRate, type ThroughputModel } from '../../../protocols/wmfc/throughput-model.ts';
import type { Figure, Line } from '../../../web/sweep/figure.ts';
import { mean } from '../../sweep/estimate.ts';
import { groupBy } from '../../sweep/group-by.ts';
import type { SweepRun } from '../../sweep/sweep-run.ts';
import type { Claim, Experiment } from '../paper.ts';
import { meanLine, receiversOf, valueOf, where } from './measures.ts';

const PACKET_BYTES = 1000;
/** From about this window, in packets, TCP rarely waits for its timer. The models leave that wait out. */
const WIDE_WINDOW = 8;
const INFERRED = 'Access links of 100 Mb/s and 1 ms, NewReno with a least timeout of 1 s, and the form of equation 3.';

type Measure = (run: SweepRun) => number;

const throughput = (run: SweepRun, session: string): number =>
  mean(receiversOf(run, session).map((receiver) => receiver.throughput));

const tcpFlows = ({ summary }: SweepRun): Record<string, unknown>[] =>
  summary.sessions.flatMap(({ name, flows = [] }) => (name === 'ftp' ? flows.map(({ figures }) => figures) : []));

function predictedOverActual(run: SweepRun, model: ThroughputModel): number {
  const predictions = tcpFlows(run).map(({ meanRoundTrip, reductionRate }) =>
    // A flow that sat out the run in timeouts has measured nothing, and got nothing.
    meanRoundTrip === null || reductionRate === null
      ? 0
      : modelRate(model, PACKET_BYTES, Number(meanRoundTrip), Number(reductionRate)),
  );
  return mean(predictions) / throughput(run, 'ftp');
}

const shareOverTcp: Measure = (run) => throughput(run, 'video') / throughput(run, 'ftp');
const hasWideWindow = (run: SweepRun): boolean =>
  mean(tcpFlows(run).map(({ meanWindow }) => Number(meanWindow))) >= WIDE_WINDOW;

/** How much larger a measure is with the least bandwidth for each flow than with the most. */
function growthWithCrowding(runs: readonly SweepRun[], measure: Measure): number {
  const room: Measure = (run) => valueOf(run, 'bandwidth') / valueOf(run, 'flows');
  const byRoom = runs.toSorted((a, b) => room(a) - room(b));
  return measure(byRoom[0]) / measure(byRoom[byRoom.length - 1]);
}

function linesByBandwidth(runs: readonly SweepRun[], label: string, measure: Measure): Line[] {
  return [...groupBy(runs, (run) => run.values.bandwidth)].map(([bandwidth, group]) =>
    meanLine(`${label}, ${bandwidth}`, group, 'flows', measure),
  );
}

const overFlows = (title: string, label: string, lines: readonly Line[]): Figure => ({
  title,
  x: { label: 'TCP flows', log: true },
  y: { label, log: true },
  lines,
});

const modelError = (run: SweepRun, model: ThroughputModel): number => Math.abs(predictedOverActual(run, model) - 1);

export const modelAccuracy: Experiment = {
  name: 'wmfc-model-accuracy',
  title: 'Accuracy of the throughput models',
  source: 'Fig. 4',
  inferred: INFERRED,
  figures: (runs) => [
    overFlows("ECN-TCP's throughput by each model", 'Predicted over actual', [
      ...linesByBandwidth(runs, 'refined', (run) => predictedOverActual(run, 'refined')),
      ...linesByBandwidth(runs, 'Floyd', (run) => predictedOverActual(run, 'floyd')).map((line): Line => ({
        ...line,
        style: 'dashed',
      })),
    ]),
  ],
  claims: [
    {
      says: "The refined model predicts ECN-TCP's throughput better than Floyd's.",
      paper: '"significantly outperforms"',
      measured: "its relative error over Floyd's, mean over the networks",
      measure: (runs) => mean(runs.map((run) => modelError(run, 'refined') / modelError(run, 'floyd'))),
      accept: { max: 1 },
    },
    {
      says: 'Its lead grows with more flows and less bandwidth.',
      paper: '"particularly"',
      measured: "Floyd's error less its own, on the most crowded network over the least",
      measure: (runs) => growthWithCrowding(runs, (run) => modelError(run, 'floyd') - modelError(run, 'refined')),
      accept: { min: 1 },
    },
  ],
};

function shareClaim(says: string, end: 'lowest' | 'highest', wideOnly: boolean, whyNot?: string): Claim {
  const pick = end === 'lowest' ? Math.min : Math.max;
  const networks = wideOnly ? `networks where TCP's window is ${WIDE_WINDOW} packets or more` : 'all networks';
  return {
    says,
    paper: '0.9 to 1.2',
    measured: `throughput over TCP's, ${end} of ${networks}`,
    measure: (runs) => pick(...runs.filter((run) => !wideOnly || hasWideWindow(run)).map(shareOverTcp)),
    accept: { min: 0.9, max: 1.2 },
    whyNot,
  };
}

export const fairness: Experiment = {
  name: 'wmfc-fairness',
  title: 'Sharing with ECN-TCP',
  source: 'Fig. 5',
  inferred: `${INFERRED} The receiver counts one mark in each round trip at most.`,
  figures: (runs) => [
    overFlows(
      'TF-WMFC beside as many TCP flows',
      "Throughput over TCP's",
      linesByBandwidth(runs, 'TF-WMFC', shareOverTcp),
    ),
  ],
  claims: [
    shareClaim('TF-WMFC gets about as much as TCP.', 'lowest', false),
    shareClaim('TF-WMFC takes little more than TCP, where windows are wide.', 'highest', true),
    shareClaim(
      'TF-WMFC takes little more than TCP, however many flows there are.',
      'highest',
      false,
      'A TCP flow that is marked at a window of one packet waits for its timer (RFC 3168), as it does in ns-2.35. The model leaves that wait out.',
    ),
  ],
};

const FLOYD = { variant: "Floyd's model" };
const EQUATION_7 = { variant: 'equation 7' };
const asPrinted = shareClaim(
  'With marks counted by equation 7, TF-WMFC gets about as much as TCP.',
  'lowest',
  false,
  'Marks come in clumps, to which TCP reacts once. A cap on a whole second of marks does not remove them.',
);

export const variants: Experiment = {
  name: 'wmfc-variants',
  title: "Floyd's model, and the count of equation 7",
  source: 'Fig. 5',
  inferred: INFERRED,
  figures: (runs) => [
    overFlows(
      'Two variants of TF-WMFC beside as many TCP flows',
      "Throughput over TCP's",
      [FLOYD, EQUATION_7].flatMap((values) => linesByBandwidth(where(runs, values), values.variant, shareOverTcp)),
    ),
  ],
  claims: [
    {
      says: "With Floyd's model, sharing gets worse with more flows and less bandwidth.",
      paper: '"degrades"',
      measured: "throughput over TCP's, on the most crowded network over the least",
      measure: (runs) => growthWithCrowding(where(runs, FLOYD), shareOverTcp),
      accept: { min: 1 },
    },
    { ...asPrinted, measure: (runs) => asPrinted.measure(where(runs, EQUATION_7)) },
  ],
};
