import { missingFfmpeg } from '../../../media/ffmpeg.ts';
import type { Figure } from '../../../web/sweep/figure.ts';
import { mean } from '../../sweep/estimate.ts';
import type { SweepRun } from '../../sweep/sweep-run.ts';
import type { Experiment } from '../paper.ts';
import { meanLine, numberOf, receiversOf, type Runs, where } from './measures.ts';
import { COUNTING, NETWORK } from './wmfc-sharing.ts';

const MODE = 'sessions.wireless.video.mode';
const RETRIES = 'links.radio.loss.retries';
const CONTROLS = ['TF-WMFC', 'TFRC'];

/** As the paper averages a trace: the mean of the frames' PSNR, here at each watched wireless receiver. */
function psnrOf(run: SweepRun): number {
  return mean(receiversOf(run, 'wireless').flatMap(({ video }) => (video ? numberOf(video.meanFramePsnr) : [])));
}

/** Without link-layer repair: the paper's TFRC slows down on this network, so its receivers saw the radio's losses. */
function gain(runs: Runs, mode: string): number {
  const [ours, theirs] = CONTROLS.map((control) => psnrOf(where(runs, { control, [MODE]: mode, [RETRIES]: '0' })[0]));
  return ours - theirs;
}

function psnrFigure(runs: Runs, mode: string, title: string): Figure {
  return {
    title: `${title} at 10% radio loss`,
    x: { label: 'Retries on the radio link' },
    y: { label: 'Mean PSNR', unit: 'dB' },
    lines: CONTROLS.map((control) => ({
      ...meanLine(control, where(runs, { control, [MODE]: mode }), RETRIES, psnrOf),
      style: 'points',
    })),
  };
}

export const wmfcVideo: Experiment = {
  name: 'wmfc-video',
  title: 'The picture over a wireless hop',
  source: 'Figs. 9 and 10',
  inferred: [
    NETWORK,
    COUNTING,
    "A generated clip stands in for the paper's film, ten MPEG-4 encodings for its live encoder, and a VP8 base with a bit-plane enhancement for MPEG-4 FGS. The radio repairs nothing, as in Fig. 7.",
  ],
  missing: missingFfmpeg,
  figures: (runs) => [
    psnrFigure(runs, 'switched', 'Live MPEG-4'),
    psnrFigure(runs, 'stored', 'Stored, fine-grained video'),
  ],
  claims: [
    {
      says: "At 10% radio loss TF-WMFC's live picture is 5.0 dB better than TFRC's.",
      paper: '5.0 dB',
      measured: "mean PSNR − TFRC's",
      unit: 'dB',
      measure: (runs) => gain(runs, 'switched'),
      accept: { min: 4, max: 6 },
      whyNot:
        'TF-WMFC keeps about twice the rate of TFRC, but both pictures lose a tenth of their packets or more, and that damage outweighs the finer encoding. The paper does not say which losses reached its decoder.',
    },
    {
      says: 'Its stored picture is clearly better too.',
      paper: '"significantly improves"',
      measured: "mean PSNR − TFRC's",
      unit: 'dB',
      measure: (runs) => gain(runs, 'stored'),
      accept: { min: 1 },
      whyNot: 'The same damage hides most of the gain.',
    },
  ],
};
