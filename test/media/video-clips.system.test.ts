import { writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { layercast, scenarioFile, scratchFolder } from '../support/cli.ts';
import { needOldFfmpeg } from '../support/conda-forge.ts';
import { ffmpeg, filmOverLink, useVideo, watch } from '../support/video.ts';

useVideo();

const film = (video) =>
  filmOverLink({ protocol: 'cbr', params: { rate: '1Mbps' }, video: { width: 64, ...video } }, {}, { duration: '4s' });

// Two of the four seconds go to the playout delay.
test.for([
  ['temporal', '30000/1001', 60],
  ['switched', '120', 120],
  ['stored', '12', 24],
])(
  'ffmpeg 4.4 carries a clip as %s video, at its own %s frames a second or at most 60',
  async ([mode, rate, frames], context) => {
    const PATH = dirname(needOldFfmpeg(context)) + delimiter + process.env.PATH;
    const clip = join(scratchFolder(), 'clip.mp4');
    ffmpeg('-f', 'lavfi', '-i', `testsrc2=size=64x48:rate=${rate}:duration=1`, clip);
    const { status, stdout, stderr } = await layercast(['run', scenarioFile(film({ clip, mode })), '--json'], {
      env: { PATH },
    });
    expect(status, stderr).toBe(0);
    const [{ psnr, video }] = JSON.parse(stdout).receivers;
    expect(video.frames).toBe(frames);
    expect(psnr).toBeGreaterThan(30);
  },
);

test('raw frames are refused with the command that gives them a header', async () => {
  const clip = join(scratchFolder(), 'news_176x144.yuv');
  writeFileSync(clip, new Uint8Array(176 * 144 * 1.5));
  await expect(watch(film({ clip }))).rejects.toThrow(/raw frames.*-video_size 176x144 .*-i news_176x144.yuv clip.y4m/);
});
