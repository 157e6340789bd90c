import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { VideoSummary } from '../../../results/video-result.ts';
import type { PagePicture } from '../../data/page-data.ts';
import type { Span } from '../../chart/chart.ts';
import { type Line, seriesColor } from '../../chart/line.ts';
import { TimeChart } from '../chart/time-chart.tsx';
import { Icon } from '../controls/icon.tsx';
import { formatNumber, formatValue } from '../format.ts';
import type { Receiver } from '../model/run.ts';
import { Section } from '../section.tsx';
import { useView } from '../view.ts';
import { SampleFrames } from './sample-frames.tsx';

const CAPTION =
  'Each step is one frame’s luma PSNR against the original; higher is better. Shading marks the wait for the first picture, and any freezes.';

function Figures({ summary }: Receiver): VNode {
  const {
    startupDelay,
    lateBytes,
    meanFramePsnr,
    frameRate,
    freezes,
    frozenSeconds,
    damagedFrames,
    missingFrames,
    frames,
  } = summary.video as VideoSummary;
  const figures = [
    ['PSNR', formatValue(summary.psnr, 'dB'), startupDelay === null ? 'of a grey screen' : 'of the mean error'],
    ['Start-up', formatValue(startupDelay, 's'), startupDelay === null ? 'no picture came' : 'to the first picture'],
    ['Mean of frames', formatValue(meanFramePsnr, 'dB'), 'luma PSNR'],
    ['Frame rate', formatValue(frameRate, 'fps'), 'new pictures'],
    ['Freezes', formatNumber(freezes), freezes === 0 ? '' : `${formatValue(frozenSeconds, 's')} in all`],
    ['Damaged frames', formatNumber(damagedFrames), `of ${formatNumber(frames)}`],
    ['Missing frames', formatNumber(missingFrames), `of ${formatNumber(frames)}`],
    ...(lateBytes > 0 ? [['Late bytes', formatNumber(lateBytes), 'past the playout delay']] : []),
  ];
  return (
    <dl class="tiles">
      {figures.map(([name, value, note]) => (
        <div>
          <dt>{name}</dt>
          <dd>
            <b>{value}</b> <span class="muted">{note}</span>
          </dd>
        </div>
      ))}
    </dl>
  );
}

function QualityChart({ picture, receiver }: { picture: PagePicture; receiver: Receiver }): VNode {
  const { start, frameSeconds, framePsnr, freezes } = picture;
  const chart = useMemo((): { lines: Line[]; spans: Span[] } => {
    const x = framePsnr.map((_, frame) => start + frame * frameSeconds);
    const until = start + framePsnr.length * frameSeconds;
    const startupDelay = receiver.summary.video?.startupDelay ?? until - receiver.start;
    const wait: Span = { kind: 'start-up', from: receiver.start, to: receiver.start + startupDelay };
    return {
      lines: [{ label: '', color: seriesColor(0), style: 'steps', x, y: framePsnr.map((psnr) => psnr ?? NaN), until }],
      spans: [wait, ...freezes.map(({ start: from, length }): Span => ({ kind: 'freeze', from, to: from + length }))],
    };
  }, [picture]);
  return (
    <div>
      <TimeChart title="PSNR of each frame" unit="dB" subject={receiver.name} caption={CAPTION} {...chart} />
      <p class="caption">{CAPTION}</p>
    </div>
  );
}

/** The film lies beside report.html, where a page from the live server cannot reach it. */
function FilmLink({ film }: { film: string }): VNode {
  if (useView().isServed) {
    return (
      <span class="muted">
        Saved as <code>{film}</code>
      </span>
    );
  }
  return (
    <a class="film" href={film} target="_blank" title={film}>
      <Icon name="play" /> Play the video
    </a>
  );
}

/** The video that the picked receiver showed, or else the first one that was rebuilt. */
export function Picture(): VNode {
  const { run, receiver: picked, pickReceiver } = useView();
  const { pictures } = run.data;
  const picture = pictures.find(({ receiver }) => receiver === picked?.index) ?? pictures[0];
  const receiver = run.receivers[picture.receiver];
  const controls = (
    <>
      {pictures.length > 1 && (
        <select
          aria-label="Viewer"
          value={receiver.index}
          onChange={({ currentTarget }) => pickReceiver(Number(currentTarget.value))}
        >
          {pictures.map((one) => (
            <option value={one.receiver}>{run.describe(run.receivers[one.receiver])}</option>
          ))}
        </select>
      )}
      {picture.film !== undefined && <FilmLink film={picture.film} />}
    </>
  );
  const hint =
    'The video, decoded from what arrived in time and compared with the original. Times are those of capture.';
  return (
    <Section id="picture" title={`Picture at ${receiver.name}`} hint={hint} controls={controls}>
      <div class="stack">
        {picked && picked !== receiver && (
          <p class="note">
            The picture at {picked.name} was not rebuilt. A session’s <code>video.receivers</code> chooses whose is.
          </p>
        )}
        <Figures {...receiver} />
        <QualityChart picture={picture} receiver={receiver} />
        <SampleFrames samples={picture.samples} />
      </div>
    </Section>
  );
}
