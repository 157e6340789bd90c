import type { SweepRun } from '../../sweep/sweep-run.ts';
import type { Claim, Experiment, Paper } from '../paper.ts';
import { meanLine, where } from './measures.ts';
import { fairness, modelAccuracy, variants } from './wmfc-sharing.ts';
import { wmfcVideo } from './wmfc-video.ts';

const LOSS = 'links.radio.loss.rate';

function wirelessOverWired({ summary: { sessions } }: SweepRun): number {
  const rateOf = (session: string): number => sessions.find(({ name }) => name === session)?.sendingRate ?? NaN;
  return rateOf('wireless') / rateOf('wired');
}

function keepsUp(says: string, end: 'lowest' | 'highest'): Claim {
  const pick = end === 'lowest' ? Math.min : Math.max;
  return {
    says,
    paper: '"in the vicinity of 1"',
    measured: `sending rate over the wired flows', ${end} over the loss rates`,
    measure: (runs) => pick(...where(runs, { protocol: 'wmfc' }).map(wirelessOverWired)),
    accept: { min: 0.9, max: 1.1 },
  };
}

const wirelessLoss: Experiment = {
  name: 'wmfc-wireless',
  title: 'Wireless loss',
  source: 'Fig. 7',
  inferred: 'Access links of 100 Mb/s and 1 ms.',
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
    keepsUp('Wireless loss does not slow a TF-WMFC flow.', 'lowest'),
    keepsUp('Wireless loss does not speed it up either.', 'highest'),
    {
      says: 'Wireless loss slows a flow that is steered by losses.',
      paper: '"drastically", read as to under half',
      measured: "sending rate over the wired flows', at 10% loss",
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
