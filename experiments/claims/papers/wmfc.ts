import type { SweepRun } from '../../sweep/sweep-run.ts';
import type { Experiment, Paper } from '../paper.ts';
import { casesBy, meanLine, where } from './measures.ts';
import { COUNTING, fairness, modelAccuracy, NETWORK, variants } from './wmfc-sharing.ts';
import { wmfcVideo } from './wmfc-video.ts';

const LOSS = 'links.radio.loss.rate';

function wirelessOverWired({ summary: { sessions } }: SweepRun): number {
  const rateOf = (session: string): number => sessions.find(({ name }) => name === session)?.sendingRate ?? NaN;
  return rateOf('wireless') / rateOf('wired');
}

const wirelessLoss: Experiment = {
  name: 'wmfc-wireless',
  title: 'Wireless loss',
  source: 'Fig. 7',
  inferred: [NETWORK, COUNTING, "The paper's throughput is read as the sending rate."],
  figures: (runs) => [
    {
      title: 'Wireless flows beside wired ones',
      x: { label: 'Wireless loss', unit: 'fraction' },
      y: { label: "Sending rate over the wired flows'" },
      lines: ['wmfc', 'wmfc-loss'].map((protocol) =>
        meanLine(protocol, where(runs, { protocol }), LOSS, wirelessOverWired),
      ),
    },
  ],
  claims: [
    {
      says: "Wireless loss leaves a TF-WMFC flow's rate as it is.",
      paper: '"in the vicinity of 1"',
      measured: "sending rate ÷ the wired flows'",
      measure: (runs) => casesBy(where(runs, { protocol: 'wmfc' }), LOSS, 'loss', ([run]) => wirelessOverWired(run)),
      accept: { min: 0.9, max: 1.1 },
    },
    {
      says: 'Wireless loss slows a flow that is steered by losses.',
      paper: '"drastically"',
      measured: "sending rate ÷ the wired flows', at 10% loss",
      measure: (runs) => wirelessOverWired(where(runs, { protocol: 'wmfc-loss', [LOSS]: '10%' })[0]),
      accept: { max: 0.5 },
    },
  ],
};

export const wmfc: Paper = {
  name: 'wmfc',
  title: 'TF-WMFC',
  citation: 'Bae and Chong, "TCP-friendly wireless multimedia flow control using ECN marking", IEEE GLOBECOM, 2002',
  experiments: [modelAccuracy, fairness, variants, wirelessLoss, wmfcVideo],
};
