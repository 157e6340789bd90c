import { expect, test } from 'vitest';
import { filmOverLink, smallFilm, useVideo, watch } from '../support/video.ts';

useVideo();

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
    const link = protocol === 'wmfc' ? { queue: { type: 'red', ecn: true } } : {};
    const run = (playoutDelay) =>
      watch(filmOverLink(smallFilm({ mode, playoutDelay }, { protocol, params }), link, { warmup }));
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
  const far = await watch(filmOverLink(smallFilm({ playoutDelay: '1s' }), { delay: '1s' }));
  expect(far.warnings[0].message).toContain('the path takes 1.001s');
  const session = { protocol: 'layered-fec', params: { layers: ['200kbps'], channels: [], adapt: false } };
  const { plan } = (await watch(filmOverLink(smallFilm({}, session)))).network.sessions[0].video;
  const held = await watch(filmOverLink(smallFilm({ playoutDelay: `${plan.holdBack / 1e6 + 20}ms` }, session)));
  expect(held.warnings[0].message).toContain('holds packets back');
});
