import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeIvf } from '../../media/ivf.ts';
import { scratchFolder } from '../support/cli.ts';
import { outage } from '../support/networks.ts';
import { simulate } from '../support/simulate.ts';
import { readCsv } from '../support/tables.ts';
import { ffmpeg, filmOverLink, needRealClip, useVideo, watch } from '../support/video.ts';

useVideo();

const SMALL = { width: 96, length: '2s' };
const cbr = (rate, video = {}) => ({ protocol: 'cbr', params: { rate }, video: { ...SMALL, ...video } });
const bernoulli = (rate, retries = 0) => ({ loss: { type: 'bernoulli', rate, retries } });

const framesIn = (folder) => readCsv(folder, 'video/film-viewer.csv');

/** A receiver that keeps `count` of five layers. */
const layered = (count, video = {}) => ({
  protocol: 'layered-fec',
  params: {
    layers: [32, 64, 128, 256, 512].map((rate) => `${rate}kbps`),
    channels: [],
    packetSize: 250,
    trainPackets: 10,
    adapt: false,
    initialLayers: count,
  },
  video: { ...SMALL, ...video },
});

test.for([
  ['temporal', 'vp8'],
  ['switched', 'mpeg4'],
])(
  "on a clean link the PSNR of %s video is that of ffmpeg's filter on the encoded clip",
  async ([mode, codec], context) => {
    const folder = scratchFolder();
    const clip = join(folder, 'clip.y4m');
    ffmpeg('-i', needRealClip(context), '-t', '3', '-vf', 'scale=160:90', '-pix_fmt', 'yuv420p', clip);
    // Two whole loops are shown. The faster link takes the finest encoding all the time.
    const session = cbr(mode === 'temporal' ? '150kbps' : '3Mbps', { clip, mode, width: 160, length: '3s' });
    const { viewer, network, video } = await watch(filmOverLink(session));

    const { encoded } = network.sessions[0].video;
    const frames = encoded.tracks.at(-1).map((bytes, index) => ({ index, bytes }));
    const stream = join(folder, 'encoded');
    writeFileSync(
      stream,
      Buffer.concat(codec === 'vp8' ? [...writeIvf(codec, encoded, frames)] : encoded.tracks.at(-1)),
    );
    const statistics = join(folder, 'psnr.txt');
    const inputs = [stream, clip].flatMap((path) => ['-r', '20', '-i', path]);
    const log = ffmpeg(...inputs, '-lavfi', `psnr=f=${statistics}`, '-f', 'null', '-');
    const perFrame = Array.from(readFileSync(statistics, 'utf8').matchAll(/psnr_avg:(\S+)/g), ([, psnr]) =>
      Number(psnr),
    );

    expect(viewer.video).toMatchObject({ frames: 120, missingFrames: 0, damagedFrames: 0, freezes: 0 });
    expect(Math.abs(viewer.psnr - Number(/average:(\S+)/.exec(log)[1]))).toBeLessThan(0.1);
    expect(video[0].framePsnr).toHaveLength(120);
    video[0].framePsnr.forEach((psnr, frame) => expect(psnr).toBeCloseTo(perFrame[frame % 60], 1));
  },
);

test.for(['temporal', 'stored'])('each added layer of %s video raises the PSNR', async (mode) => {
  const viewers = [];
  for (const count of [1, 2, 3, 4, 5]) {
    const video = { mode, ...(mode === 'stored' && { width: 192, length: '1s' }) };
    viewers.push((await watch(filmOverLink(layered(count, video)))).viewer);
  }
  const gains = viewers.slice(1).map(({ psnr }, index) => psnr - viewers[index].psnr);
  expect(Math.min(...gains)).toBeGreaterThan(0.5);
  expect(viewers.at(-1).video.missingFrames).toBe(0);
});

test('on a clean link a base layer that fills its own layer holds up no enhancement', async (context) => {
  const folder = scratchFolder();
  const video = { clip: needRealClip(context), mode: 'stored', width: 160, length: '8s', playoutDelay: '6s' };
  await watch(filmOverLink(layered(3, video), {}, { duration: '14s' }), { folder });
  // Layers 2 and 3 have 192 kb/s, or about 950 bytes of payload for each of 20 frames a second.
  const sizes = framesIn(folder).map(({ enhancementBytes }) => Number(enhancementBytes));
  expect(sizes).toHaveLength((14 - 6) * 20);
  expect(Math.min(...sizes)).toBeGreaterThan(475);
});

test('a stored base layer that cannot fit at full size is shrunk, so that every frame arrives', async (context) => {
  const video = { clip: needRealClip(context), mode: 'stored', width: 320, length: '1s', baseRate: '32kbps' };
  const { viewer, warnings, network } = await watch(filmOverLink(cbr('500kbps', video), {}, { duration: '4s' }));
  // RFC 6386, section 9.1: a key frame gives its width after a tag and a start code.
  expect(Buffer.from(network.sessions[0].video.encoded.tracks[0][0]).readUInt16LE(6)).toBeLessThan(320);
  expect(warnings).toEqual([]);
  expect(viewer.video.missingFrames).toBe(0);
  expect(viewer.psnr).toBeGreaterThan(32);
});

test('lower temporal layers decode exactly as they do beneath the higher ones', async () => {
  const all = (await watch(filmOverLink(layered(5)))).video[0];
  for (const count of [2, 3, 4]) {
    const { framePsnr, start } = (await watch(filmOverLink(layered(count)))).video[0];
    const isInLayers = (_, index) => ((Math.round(start * 25) + index) % 50) % (32 >> count) === 0;
    expect(framePsnr.some(isInLayers)).toBe(true);
    expect(framePsnr.filter(isInLayers)).toEqual(all.framePsnr.filter(isInLayers));
  }
});

test('with a real clip at 10% wireless loss, FEC beats no FEC and repairs the very bytes that were sent', async (context) => {
  const video = { clip: needRealClip(context), width: 160, length: '4s' };
  const run = async (params) =>
    (await watch(filmOverLink({ protocol: 'layered-fec', params, video }, bernoulli('10%'), { duration: '20s' })))
      .viewer;
  const fixed = { adapt: false, initialLayers: 5 };
  const plain = await run({ ...fixed, channels: [] });
  const repaired = await run({ ...fixed, initialProtection: 4 });
  expect(repaired.lossRate).toBeCloseTo(0.1, 1);
  expect(repaired.video.corruptBytes).toBe(0);
  expect(repaired.video.missingFrames).toBeLessThan(plain.video.missingFrames / 10);
  expect(repaired.psnr).toBeGreaterThan(plain.psnr + 3);
});

test('MPEG-4 frames with gaps are decoded, and link-layer repair restores the clean picture', async () => {
  const session = cbr('400kbps', { mode: 'switched' });
  const clean = (await watch(filmOverLink(session))).viewer;
  const lossy = (await watch(filmOverLink(session, bernoulli('10%')))).viewer;
  expect(lossy.video.damagedFrames).toBeGreaterThan(0);
  expect(lossy.psnr).toBeLessThan(clean.psnr - 3);
  expect((await watch(filmOverLink(session, bernoulli('10%', 8)))).viewer.psnr).toBe(clean.psnr);
});

test('frames that come after the playout deadline are not shown', async () => {
  const run = async (playoutDelay) =>
    (await watch(filmOverLink(cbr('100kbps', { playoutDelay }), { delay: '1s' }))).viewer;
  const [late, inTime] = [await run('900ms'), await run('2s')];
  expect(late.lost).toBe(0);
  expect(late.video.missingFrames).toBe(late.video.frames);
  expect(late.video.lateBytes).toBeGreaterThan(0);
  expect(inTime.video).toMatchObject({ missingFrames: 0, lateBytes: 0 });
});

test('an outage is one freeze of its length', async () => {
  const events = outage(0, '2.5s', '4s');
  const { video } = await watch(filmOverLink(cbr('400kbps'), {}, { events }));
  expect(video[0].freezes).toHaveLength(1);
  expect(Math.abs(video[0].freezes[0].start - 2.5)).toBeLessThan(0.15);
  expect(Math.abs(video[0].freezes[0].length - 1.5)).toBeLessThan(0.15);
});

test.for([
  ['rlm', 'temporal'],
  ['whalm', 'stored'],
  ['layered-fec', 'temporal'],
  ['simulcast', 'switched'],
  ['wmfc', 'switched'],
  ['wmfc', 'stored'],
])('%s sends the same packets with %s video as without, and its picture arrives', async ([protocol, mode]) => {
  // TF-WMFC needs marks, and WHALM takes RED's early drops for wireless loss.
  const red = { type: 'red', limit: 60, minThreshold: 5, maxThreshold: 15, ecn: true };
  const link = { bandwidth: '1Mbps', queue: protocol === 'whalm' ? { limit: 20 } : red };
  const scenario = (video) => filmOverLink({ protocol, video }, link, { duration: '20s', warmup: '10s' });
  const { summary, viewer } = await watch(scenario({ ...SMALL, mode, frameRate: 16 }));
  const without = simulate(scenario(false)).summary;
  expect(summary.links).toEqual(without.links);
  expect(summary.digest).not.toBe(without.digest);
  expect(viewer.video).toMatchObject({ corruptBytes: 0, lateBytes: 0 });
  expect(viewer.video.frameRate).toBeGreaterThanOrEqual(1);
  expect(viewer.psnr).toBeGreaterThan(20);
});

test('an adaptive sender changes encoding only at key frames, and follows the rate', async () => {
  const folder = scratchFolder();
  // Steered by losses, it falls from its top rate to about a fifth of it.
  const events = [{ at: '20s', link: { from: 'source', to: 'viewer' }, set: bernoulli('20%') }];
  const params = { probabilityGain: 0.1, maxRate: '1Mbps' };
  const session = { protocol: 'wmfc-loss', params, video: { ...SMALL, width: 160 } };
  await watch(filmOverLink(session, { delay: '60ms' }, { duration: '40s', events }), { folder });
  const encodings = new Map();
  for (const { frame, encoding } of framesIn(folder).filter(({ state }) => state !== 'missing')) {
    const second = Math.floor(frame / 25);
    expect(encodings.get(second) ?? encoding).toBe(encoding);
    encodings.set(second, encoding);
  }
  const during = (from, to) => [...encodings].filter(([second]) => second >= from && second < to).map(([, it]) => it);
  const [before, after] = [during(12, 19), during(30, 38)];
  expect(Math.min(before.length, after.length)).toBeGreaterThan(0);
  expect(Math.max(...after)).toBeLessThan(Math.min(...before));
});
