import { expect, test } from 'vitest';
import { visitsIn } from '../support/audiences.ts';
import { filmOverLink, smallFilm, useVideo, watch } from '../support/video.ts';

useVideo();

test.for([
  { delivery: 'unicast', protocol: 'cbr', params: { rate: '200kbps' }, join: 0 },
  { delivery: 'multicast', protocol: 'rlm', params: { layers: ['200kbps'] }, join: 0.01 },
])(
  "over $delivery a viewer's picture is judged for each visit, and its absence is no freeze",
  async ({ protocol, params, join }) => {
    const session = smallFilm({}, { protocol, params, churn: { stay: '6s', away: '3s' } });
    const conditions = [{ session: 'film', figure: 'video.freezes', max: 0 }];
    const { viewer, network, summary } = await watch(
      filmOverLink(session, {}, { duration: '30s', expect: conditions }),
    );
    // A key frame comes each second, there are 25 frames in one, and the last 2 s of a visit are not played.
    const shown = visitsIn(network, 'viewer').map(
      ([start, stop]) => 25 * Math.max(0, stop - 2 - Math.ceil(start + join)),
    );
    expect(shown.filter((frames) => frames > 0).length).toBeGreaterThan(1);
    const frames = shown.reduce((sum, count) => sum + count);
    expect(Math.abs(viewer.video.frames - frames)).toBeLessThanOrEqual(shown.length);
    expect(viewer.video).toMatchObject({ missingFrames: 0, freezes: 0 });
    expect(viewer.video.startupDelay).toBeLessThan(1.5);
    expect(summary.expectations).toMatchObject([{ holds: true, value: 0 }]);
  },
);
