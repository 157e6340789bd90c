import { expect, test } from 'vitest';
import { describeResults } from '../cli/describe-results.ts';
import { outage } from './support/networks.ts';
import { filmOverLink, useVideo, watch } from './support/video.ts';

useVideo();

const film = (video = {}, session = {}) => ({
  protocol: 'cbr',
  params: { rate: '200kbps' },
  video: { width: 96, length: '2s', ...video },
  ...session,
});
const downUntil = (at, video) =>
  watch(filmOverLink(film(video), { up: false }, { events: [{ at, link: 0, set: { up: true } }] }));

test('the start-up delay is the time that the packets of the first key frame take', async () => {
  const { viewer, network } = await watch(filmOverLink(film()));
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
  const results = await watch(filmOverLink(film(), { up: false }));
  expect(results.viewer.video).toMatchObject({ startupDelay: null, frameRate: 0, freezes: 1, frozenSeconds: 6 });
  expect(describeResults(results)).toMatch(/ dB +–\n/);
});

test('a picture that comes too late to be shown is judged as a grey screen', async () => {
  const { video } = (await downUntil('6.5s')).viewer;
  expect(video).toMatchObject({ frames: 150, missingFrames: 150, freezes: 1 });
  expect(video.startupDelay).toBeGreaterThan(7);
});

test('an outage to the end is a freeze to the end', async () => {
  const { viewer } = await watch(filmOverLink(film(), {}, { events: outage(0, '3s', '8s').slice(0, 1) }));
  expect(viewer.video.freezes).toBe(1);
  expect(Math.abs(viewer.video.frozenSeconds - 3)).toBeLessThan(0.2);
});

test.for([
  ['cbr', { rate: '200kbps' }, 'temporal'],
  ['cbr', { rate: '100kbps' }, 'switched'],
  ['rlm', { layers: ['200kbps'] }, 'stored'],
  ['whalm', {}, 'stored'],
  ['simulcast', {}, 'switched'],
  // It starts at a few packets a second.
  ['wmfc', { maxRate: '200kbps' }, 'switched', '2s'],
])(
  '%s with %o warns of a playout delay too short for %s video, and its advice works',
  async ([protocol, params, mode, warmup]) => {
    const run = (playoutDelay) =>
      watch(filmOverLink(film({ mode, playoutDelay }, { protocol, params }), {}, { warmup }));
    const short = await run('40ms');
    expect(short.viewer.lost).toBe(0);
    expect(short.viewer.video.missingFrames + short.viewer.video.lateBytes).toBeGreaterThan(0);
    const [{ message }] = short.warnings;
    expect(message).toMatch(/^sessions.0.video: a playout delay of 40ms is too short: .*key frame/);

    const advised = await run(/raise playoutDelay to (\S+)$/.exec(message)[1]);
    expect(advised.warnings).toEqual([]);
    expect(advised.viewer.video).toMatchObject({ missingFrames: 0, damagedFrames: 0 });
  },
);

test("the warning counts the path's delay, and the time for which FEC holds a block back", async () => {
  const far = await watch(filmOverLink(film({ playoutDelay: '1s' }), { delay: '1s' }));
  expect(far.warnings[0].message).toContain('the path takes 1.001s');
  const session = { protocol: 'layered-fec', params: { layers: ['200kbps'], channels: [], adapt: false } };
  const { plan } = (await watch(filmOverLink(film({}, session)))).network.sessions[0].video;
  const held = await watch(filmOverLink(film({ playoutDelay: `${plan.holdBack / 1e6 + 20}ms` }, session)));
  expect(held.warnings[0].message).toContain('holds packets back');
});
