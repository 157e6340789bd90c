// The experiments on the wired network of the paper's Fig. 3.
import { modelRate, type ThroughputModel } from '../../../protocols/wmfc/throughput-model.ts';
import type { Figure, Line } from '../../../web/chart/figure.ts';
import { mean } from '../../sweep/estimate.ts';
import { groupBy } from '../../../core/group-by.ts';
import type { SweepRun } from '../../sweep/sweep-run.ts';
import type { Cases, Experiment } from '../paper.ts';
import { casesBy, casesOf, meanLine, numberOf, receiversOf, type Runs, valueOf, where } from './measures.ts';

const PACKET_BYTES = 1000;
export const NETWORK =
  "Access links of 100 Mb/s and 1 ms, and the form of equation 3. RED's spacing of marks and NewReno's least timeout of 1 s are those that ns-2 had in 2002; TCP's window has no limit.";
export const COUNTING = "Marks are counted by the paper's equation 7, which is not the default.";

const BY_ROUND_TRIPS = 'counting by round trips';

type Measure = (run: SweepRun) => number;

const throughput = (run: SweepRun, session: string): number =>
  mean(receiversOf(run, session).map((receiver) => numberOf(receiver.throughput)));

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
const networkOf = ({ values }: SweepRun): string => `${values.flows} flows on ${values.bandwidth}`;

/** The refined model's lead with the least bandwidth for each flow, and by how much that exceeds its lead with the most. */
function leadWhenCrowded(runs: Runs, lead: Measure): Cases {
  const room: Measure = (run) => valueOf(run, 'bandwidth') / valueOf(run, 'flows');
  const byRoom = runs.toSorted((a, b) => room(a) - room(b));
  const [crowded, roomy] = [byRoom[0], byRoom[byRoom.length - 1]];
  return { [networkOf(crowded)]: lead(crowded), 'most crowded network − least': lead(crowded) - lead(roomy) };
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
  inferred: [NETWORK],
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
      says: "The refined model predicts ECN-TCP's throughput better than Floyd's, the more so on a crowded link.",
      paper: '"significantly outperforms"',
      measured: "Floyd's relative error − the refined model's",
      unit: 'fraction',
      measure(runs) {
        const lead: Measure = (run) => modelError(run, 'floyd') - modelError(run, 'refined');
        // Equation 3 tends to equation 2 as windows widen, so no lead is asked of each network.
        return { 'mean of all networks': mean(runs.map(lead)), ...leadWhenCrowded(runs, lead) };
      },
      accept: { above: 0 },
    },
  ],
};

const shareFigure = (title: string, lines: readonly Line[]): Figure => overFlows(title, "Throughput over TCP's", lines);

export const fairness: Experiment = {
  name: 'wmfc-fairness',
  title: 'Sharing with ECN-TCP',
  source: 'Fig. 5',
  inferred: [NETWORK, COUNTING],
  figures: (runs) => [shareFigure('TF-WMFC beside as many TCP flows', linesByBandwidth(runs, 'TF-WMFC', shareOverTcp))],
  claims: [
    {
      says: 'TF-WMFC gets about as much as TCP on every network.',
      paper: '"remains between 0.9 to 1.2"',
      measured: "throughput ÷ TCP's",
      measure: (runs) => casesOf(runs, networkOf, shareOverTcp),
      accept: { min: 0.9, max: 1.2 },
      everySeed: true,
      whyNot:
        "There are two causes. With wide windows it gets too little: marks come in clumps, to which TCP reacts once, and equation 7's cap on a whole second does not remove them. With windows near one packet it gets too much, since a marked TCP flow then waits for its timer, which the model leaves out.",
      evidence: [
        {
          measured: 'With wide windows',
          measure: (runs) => casesOf(where(runs, { flows: '8' }), networkOf, shareOverTcp),
        },
        {
          measured: 'There, counting one mark a round trip',
          sweep: 'wmfc-variants',
          measure: (runs) => casesOf(where(runs, { flows: '8', variant: BY_ROUND_TRIPS }), networkOf, shareOverTcp),
        },
        {
          measured: 'On the most crowded network, once a longer link widens the windows',
          sweep: 'wmfc-long-round-trip',
          measure: (runs) => casesBy(runs, 'links.bottleneck.delay', 'each way', ([run]) => shareOverTcp(run)),
        },
      ],
    },
  ],
};

/** From 0 for equal shares to 1 where either kind of flow gets nothing. */
function unevenness(run: SweepRun): number {
  const [video, tcp] = [throughput(run, 'video'), throughput(run, 'ftp')];
  return Math.abs(video - tcp) / (video + tcp);
}

/** A run's unevenness, less that of the one among `others` that has its network. */
const unevennessBeyond =
  (others: Runs): Measure =>
  (run) =>
    unevenness(run) - unevenness(where(others, { bandwidth: run.values.bandwidth, flows: run.values.flows })[0]);

export const variants: Experiment = {
  name: 'wmfc-variants',
  title: "Sharing by Floyd's model",
  source: 'Fig. 5',
  sweeps: ['wmfc-fairness', 'wmfc-variants'],
  inferred: [NETWORK, COUNTING],
  figures: (runs) => [
    shareFigure(
      'Variants of TF-WMFC beside as many TCP flows',
      [...groupBy(where(runs, { sweep: 'wmfc-variants' }), (run) => run.values.variant)].flatMap(([variant, group]) =>
        linesByBandwidth(group, variant, shareOverTcp),
      ),
    ),
  ],
  claims: [
    {
      says: "Floyd's model shares worse than the refined one, the more so on a crowded link.",
      paper: '"degrades"',
      measured: "unevenness, |video − TCP| ÷ their sum: Floyd's − the refined model's",
      measure(runs) {
        const floyd = where(runs, { variant: "Floyd's model" });
        const excess = unevennessBeyond(where(runs, { sweep: 'wmfc-fairness' }));
        return { ...casesOf(floyd, networkOf, excess), ...leadWhenCrowded(floyd, excess) };
      },
      accept: { above: 0 },
      whyNot:
        "It holds on the most crowded network. On the others equation 7 makes a flow too slow, and Floyd's model, which predicts too much, makes up for part of that.",
      evidence: [
        {
          measured: 'With one mark counted a round trip',
          measure: (runs) =>
            casesOf(
              where(runs, { variant: 'both' }),
              networkOf,
              unevennessBeyond(where(runs, { variant: BY_ROUND_TRIPS })),
            ),
        },
      ],
    },
  ],
};
