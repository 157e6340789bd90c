import { missingFfmpeg } from '../../../media/ffmpeg.ts';
import type { Figure } from '../../../web/sweep/figure.ts';
import { mean } from '../../sweep/estimate.ts';
import type { SweepRun } from '../../sweep/sweep-run.ts';
import type { Claim, Experiment } from '../paper.ts';
import { meanLine, receiversOf, where } from './measures.ts';

const MODE = 'sessions.wireless.video.mode';
const RETRIES = 'links.radio.loss.retries';
const CONTROLS = ['TF-WMFC', 'TFRC'];

const LIVE = {
  mode: 'switched',
  title: 'Live MPEG-4',
  says: "TF-WMFC's live MPEG-4 picture is 5.0 dB better than TFRC's",
  paper: '5.0 dB',
  accept: { min: 4, max: 6 },
};
const STORED = {
  mode: 'stored',
  title: 'Stored, fine-grained video',
  says: "TF-WMFC's stored picture is clearly better than TFRC's",
  paper: '"significantly improves"',
  accept: { min: 1 },
};
const REPAIRED = {
  retries: '7',
  words: 'with the link-layer repair that the paper assumes',
  whyNot:
    "Repair hides the radio's losses from TFRC too, so both send at the same rate. The gap is then the damage from congestion, as RED drops TFRC's packets where it only marks TF-WMFC's. The paper does not say which losses reached its decoder.",
};
const UNREPAIRED = {
  retries: '0',
  words: 'without link-layer repair',
  whyNot:
    'TF-WMFC keeps about twice the rate of TFRC, but both pictures lose a tenth of their packets or more, and that damage outweighs the finer encoding.',
};

/** As the paper averages a trace: the mean of the frames' PSNR, here at each watched wireless receiver. */
function psnrOf(run: SweepRun): number {
  return mean(receiversOf(run, 'wireless').flatMap(({ video }) => video?.meanFramePsnr ?? []));
}

function gainClaim(video: typeof LIVE | typeof STORED, repair: typeof REPAIRED): Claim {
  return {
    says: `At 10% radio loss, ${repair.words}, ${video.says}.`,
    paper: video.paper,
    measured: "mean PSNR of TF-WMFC's frames, less TFRC's",
    unit: 'dB',
    measure(runs) {
      const [ours, theirs] = CONTROLS.map((control) =>
        psnrOf(where(runs, { control, [MODE]: video.mode, [RETRIES]: repair.retries })[0]),
      );
      return ours - theirs;
    },
    accept: video.accept,
    whyNot: repair.whyNot,
  };
}

function psnrFigure(runs: readonly SweepRun[], { mode, title }: typeof LIVE | typeof STORED): Figure {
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
  inferred:
    "A generated clip stands in for the paper's film, ten MPEG-4 encodings for its live encoder, and a VP8 base with a bit-plane enhancement for MPEG-4 FGS. The paper assumes link-layer repair and does not describe it; ours resends a packet up to 7 times.",
  missing: missingFfmpeg,
  figures: (runs) => [LIVE, STORED].map((video) => psnrFigure(runs, video)),
  claims: [LIVE, STORED].flatMap((video) => [gainClaim(video, REPAIRED), gainClaim(video, UNREPAIRED)]),
};
