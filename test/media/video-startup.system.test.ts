import { expect, test } from 'vitest';
import { describeResults } from '../../cli/describe-results.ts';
import { outage } from '../support/networks.ts';
import { filmOverLink, smallFilm, useVideo, watch } from '../support/video.ts';

useVideo();

const downUntil = (at, video) =>
  watch(filmOverLink(smallFilm(video), { up: false }, { events: [{ at, link: 0, set: { up: true } }] }));

test('the start-up delay is the time that the packets of the first key frame take', async () => {
  const { viewer, network } = await watch(filmOverLink(smallFilm()));
  // A packet leaves every 40 ms with 949 bytes of the frame, takes 0.4 ms to send and 10 ms to cross.
  const packets = Math.ceil(network.sessions[0].video.encoded.tracks[0][0].length / 949);
  const least = (packets - 1) * 0.04 + 0.0104;
  expect(viewer.video.startupDelay).toBeGreaterThanOrEqual(least - 1e-9);
  expect(viewer.video.startupDelay).toBeLessThan(least + 0.041);
});

test.for(['temporal', 'switched', 'stored'])(
  'the wait for a link is in the start-up delay of %s video',
  async (mode) => {
    // The first key frame after 3.5 s is the one at 4 s.
    const results = await downUntil('3.5s', { mode });
    expect(results.viewer.video.startupDelay).toBeGreaterThan(4);
    expect(results.viewer.video.startupDelay).toBeLessThan(4.5);
    expect(describeResults(results)).toMatch(/PSNR +start-up\n.* dB +4\.\d s\n/);
  },
);

test('a picture that never comes has no start-up delay, and the whole run is one freeze', async () => {
  const results = await watch(filmOverLink(smallFilm(), { up: false }));
  expect(results.viewer.video).toMatchObject({ startupDelay: null, frameRate: 0, freezes: 1, frozenSeconds: 6 });
  expect(describeResults(results)).toMatch(/ dB +–\n/);
});

test('a picture that comes too late to be shown is judged as a grey screen', async () => {
  const { video } = (await downUntil('6.5s')).viewer;
  expect(video).toMatchObject({ frames: 150, missingFrames: 150, freezes: 1 });
  expect(video.startupDelay).toBeGreaterThan(7);
});

test('an outage to the end is a freeze to the end', async () => {
  const { viewer } = await watch(filmOverLink(smallFilm(), {}, { events: outage(0, '3s', '8s').slice(0, 1) }));
  expect(viewer.video.freezes).toBe(1);
  expect(Math.abs(viewer.video.frozenSeconds - 3)).toBeLessThan(0.2);
});

test('a receiver that joins within the first key frame of stored video is judged from the next', async () => {
  const session = { protocol: 'rlm', params: { layers: ['200kbps'] } };
  const { video } = (await watch(filmOverLink(smallFilm({ mode: 'stored' }, session)))).viewer;
  expect(video).toMatchObject({ frames: 125, missingFrames: 0 });
  expect(video.startupDelay).toBeGreaterThan(1);
});
