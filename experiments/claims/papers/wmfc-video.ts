import { missingFfmpeg } from '../../../media/ffmpeg.ts';
import type { Figure } from '../../../web/chart/figure.ts';
import { mean } from '../../sweep/estimate.ts';
import type { SweepRun } from '../../sweep/sweep-run.ts';
import type { Experiment } from '../paper.ts';
import { meanLine, numberOf, receiversOf, type Runs, where } from './measures.ts';
import { COUNTING, NETWORK } from './wmfc-sharing.ts';

const MODE = 'sessions.wireless.video.mode';
/** The link repairs the radio's losses (end of section I), and they slow TFRC all the same (Fig. 7). */
const PAPERS_RADIO = 'repaired but counted';
const CONTROLS = ['TF-WMFC', 'TFRC'];

/** As the paper averages a trace: the mean of the frames' PSNR, here at each watched wireless receiver. */
function psnrOf(run: SweepRun): number {
  return mean(receiversOf(run, 'wireless').flatMap(({ video }) => (video ? numberOf(video.meanFramePsnr) : [])));
}

function gain(runs: Runs, mode: string): number {
  const [ours, theirs] = CONTROLS.map((control) =>
    psnrOf(where(runs, { control, [MODE]: mode, radio: PAPERS_RADIO })[0]),
  );
  return ours - theirs;
}

function psnrFigure(runs: Runs, mode: string, title: string): Figure {
  return {
    title: `${title} at 10% radio loss`,
    x: { label: "The radio's losses" },
    y: { label: 'Mean PSNR', unit: 'dB' },
    lines: CONTROLS.map((control) => ({
      ...meanLine(control, where(runs, { control, [MODE]: mode }), 'radio', psnrOf),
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
    "A generated clip stands in for the paper's film, ten MPEG-4 encodings for its live encoder, and a VP8 base with a bit-plane enhancement for MPEG-4 FGS. Rate control counts the radio's losses, and the decoder gets those packets. A queue's drops reach both.",
  ],
  missing: missingFfmpeg,
  figures: (runs) => [
    psnrFigure(runs, 'switched', 'Live MPEG-4'),
    psnrFigure(runs, 'stored', 'Stored, fine-grained video'),
  ],
  claims: [
    {
      says: "At 10% radio loss TF-WMFC's live picture is clearly better than TFRC's.",
      paper: '5.0 dB on a film that we lack, so only the direction is judged',
      measured: "mean PSNR − TFRC's",
      unit: 'dB',
      measure: (runs) => gain(runs, 'switched'),
      accept: { min: 1 },
      oneRun: true,
    },
    {
      says: 'Its stored picture is clearly better too.',
      paper: '"significantly improves"',
      measured: "mean PSNR − TFRC's",
      unit: 'dB',
      measure: (runs) => gain(runs, 'stored'),
      accept: { min: 1 },
      oneRun: true,
    },
  ],
};
