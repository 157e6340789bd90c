import { copyFileSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { layercast, scenarioFile, scratchFolder } from '../support/cli.ts';
import { outsideRun } from '../support/simulate.ts';
import { ffmpeg, filmOverLink, useVideo, watch } from '../support/video.ts';

useVideo();

const film = (video, session = {}) =>
  filmOverLink(
    { protocol: 'cbr', params: { rate: '100kbps' }, video: { width: 64, length: '1s', ...video }, ...session },
    {},
    { duration: '4s' },
  );

function makeClip(path, ...options) {
  ffmpeg('-f', 'lavfi', '-i', 'testsrc2=size=128x96:rate=30000/1001:duration=1', ...options, `file:${path}`);
  return path;
}

test('a run writes PSNR, a row for each frame and a file that plays, and its saved scenario repeats it from an empty cache', async () => {
  const folder = scratchFolder();
  makeClip(join(folder, 'holiday.mkv'));
  const file = scenarioFile(film({ clip: 'holiday.mkv' }), 'film.json', folder);
  const out = join(folder, 'first');
  const first = await layercast(['run', file, '--out', out, '--json']);
  expect(first).toMatchObject({ status: 0, stderr: '' });
  const [{ psnr, video }] = JSON.parse(first.stdout).receivers;
  expect(psnr).toBeGreaterThan(30);
  expect(video.frames).toBe(60);
  expect(readFileSync(join(out, 'video/film-viewer.csv'), 'utf8').trim().split('\n')).toHaveLength(61);
  const played = ffmpeg('-xerror', '-i', join(out, 'video/film-viewer.mp4'), '-f', 'null', '-');
  expect(played).toMatch(/64x48.*29\.97 fps[^]*frame= +60 /);

  const env = { LAYERCAST_CACHE: scratchFolder() };
  const again = await layercast(['run', join(out, 'scenario.json'), '--json'], { env });
  expect(outsideRun(JSON.parse(again.stdout))).toEqual(outsideRun(JSON.parse(first.stdout)));
});

test('without ffmpeg a scenario with video says what to install, and one without video runs', async () => {
  const env = { PATH: scratchFolder() };
  const cwd = scratchFolder();
  const refused = await layercast(['run', scenarioFile(film())], { env, cwd });
  expect(refused.status).toBe(2);
  expect(refused.stderr).toMatch(/^error: video needs ffmpeg.*apt-get install ffmpeg.*\n$/);
  expect(readdirSync(cwd)).toEqual([]);
  expect((await layercast(['run', scenarioFile(film({}, { video: false }))], { env })).status).toBe(0);
});

test('without ffmpeg, reproduce says what the video experiment needs and runs the others', async () => {
  const out = join(scratchFolder(), 'claims');
  const env = { PATH: scratchFolder() };
  const { status, stdout } = await layercast(['reproduce', 'wmfc-video', 'layered-fec-block-lengths', '--out', out], {
    env,
  });
  expect(stdout).toMatch(/apt-get install ffmpeg/);
  expect(stdout).toMatch(/reproduced +The six channels/);
  expect(status).toBe(0);
});

test('a clip is encoded once, and again only if it changes or its cache is damaged', async () => {
  const cache = scratchFolder();
  vi.stubEnv('LAYERCAST_CACHE', cache);
  onTestFinished(() => void vi.unstubAllEnvs());
  const clip = makeClip(join(scratchFolder(), 'clip.mp4'));
  const files = () => readdirSync(cache).map((name) => [name, statSync(join(cache, name)).ino]);

  const [first] = await Promise.all([watch(film({ clip })), watch(film({ clip }))]);
  const cached = files();
  expect(cached).toHaveLength(2);
  await watch(film({ clip }));
  expect(files()).toEqual(cached);

  for (const [name] of cached) truncateSync(join(cache, name), 1000);
  expect((await watch(film({ clip }))).summary).toEqual(first.summary);

  makeClip(clip, '-vf', 'hflip');
  expect((await watch(film({ clip }))).summary.digest).not.toBe(first.summary.digest);
});

test("a clip's name is only a name, whatever ffmpeg would make of it", async () => {
  const folder = scratchFolder();
  const plain = await watch(film({ clip: makeClip(join(folder, 'plain.mp4')) }));
  for (const clip of ['-version', 'concat:a|b.mp4', 'frame%03d.mp4', "it's [a];b.mp4"]) {
    copyFileSync(join(folder, 'plain.mp4'), join(folder, clip));
    expect((await watch(scenarioFile(film({ clip }), 'film.json', folder))).viewer.psnr).toBe(plain.viewer.psnr);
  }
});

test('a URL is not fetched, whether it is given as the clip or listed in one', async () => {
  const requests = [];
  const server = createServer((request, response) => (requests.push(request.url), response.end()));
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${server.address().port}/clip.ts`;
  const playlist = join(scratchFolder(), 'list.m3u8');
  writeFileSync(playlist, `#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n${url}\n#EXT-X-ENDLIST\n`);
  await expect(watch(film({ clip: url }))).rejects.toThrow(/no such file \(a clip is a local file/);
  await expect(watch(film({ clip: playlist }))).rejects.toThrow(/sessions.0.video: ffmpeg finds no video in list.m3u8/);
  expect(requests).toEqual([]);
});

test('a still image of an odd size is a clip, and a sound is not', async () => {
  const folder = scratchFolder();
  const still = makeClip(join(folder, 'still.png'), '-vf', 'scale=45:77', '-frames:v', '1');
  expect((await watch(film({ clip: still, mode: 'switched' }))).viewer.video.frames).toBe(50);
  ffmpeg('-f', 'lavfi', '-i', 'sine=duration=0.1', join(folder, 'beep.wav'));
  await expect(watch(film({ clip: join(folder, 'beep.wav') }))).rejects.toThrow(/no video in beep.wav/);
});

test('a layer too slow for the picture gets a warning', async () => {
  const { warnings } = await watch(film({ width: 160 }, { params: { rate: '8kbps' } }));
  expect(warnings[0].message).toMatch(/layer 1 needs \d+kbps and has 8kbps.*lower width/);
});

test('a session that ends before its first frame is shown gets a warning, and no PSNR', async () => {
  const { warnings, viewer } = await watch(film({ playoutDelay: '4s' }));
  expect(warnings[0].message).toMatch(/the session ends before a frame is shown/);
  expect(viewer.psnr).toBeUndefined();
});

test.for([
  [{}, { protocol: 'tcp', params: {} }, /video: tcp does not carry video/],
  [{ mode: 'temporal' }, { protocol: 'wmfc', params: {} }, /video.mode: .* use switched or stored/],
  [{ baseRate: '50kbps' }, {}, /video.baseRate: has no effect without mode: stored/],
  [{ mode: 'stored', baseRate: '1Mbps' }, {}, /video.baseRate: must fit in the first layer, which has 100kbps/],
  [
    { playoutDelay: '1s' },
    { protocol: 'layered-fec', params: {} },
    /video.playoutDelay: layered-fec holds packets back/,
  ],
  [{}, { params: { rate: '1Mbps', packetSize: 50 } }, /video: needs room in the packets; raise packetSize to 72/],
  [{ receivers: ['source'] }, {}, /video.receivers.0: "source" does not receive this session/],
  [{ width: 65 }, {}, /video.width: must be even/],
  [{ clips: 'a.mp4' }, {}, /video.clips: unknown key; did you mean "clip"/],
])('the settings %j in %j are refused', ([video, session, message]) => {
  expect(() => loadScenario(film(video, session))).toThrow(message);
});

test("a sweep passes on its video's warning, once", async () => {
  const file = scenarioFile(film({ width: 160 }, { params: { rate: '8kbps' } }));
  const { status, stderr } = await layercast(['sweep', file, '--seeds', '2']);
  expect([status, stderr.match(/layer 1 needs/g)]).toEqual([0, ['layer 1 needs']]);
});
