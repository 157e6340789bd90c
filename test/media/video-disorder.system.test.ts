import { expect, test } from 'vitest';
import { filmOverLink, smallFilm, useVideo, watch } from '../support/video.ts';

useVideo();

test('packets that come twice, or late but before their frame is shown, leave the picture as it was', async () => {
  const film = smallFilm({ playoutDelay: '1s' });
  const plain = await watch(filmOverLink(film));
  const disordered = await watch(filmOverLink(film, { reorder: { rate: '20%', by: '100ms' }, duplicate: '30%' }));
  expect(disordered.summary.links[0].reordered).toBeGreaterThan(20);
  expect(disordered.viewer.video).toEqual(plain.viewer.video);
  expect(disordered.viewer.psnr).toBe(plain.viewer.psnr);
});

test('a packet that comes after its frame was shown spoils the picture, and is still no loss', async () => {
  const film = smallFilm({ playoutDelay: '1s' });
  const plain = await watch(filmOverLink(film));
  const { viewer } = await watch(filmOverLink(film, { reorder: { rate: '20%', by: '2s' } }));
  expect(viewer.lost).toBe(0);
  expect(viewer.psnr).toBeLessThan(plain.viewer.psnr - 3);
});
