import { expect, test } from 'vitest';
import { filmOverLink, smallFilm, useVideo, watch } from '../support/video.ts';

useVideo();

test.each(['gcc', 'nada'])(
  '%s carries video, whose picture follows its rate and suffers from loss',
  async (protocol) => {
    const psnr = async (maxRate, link?) => {
      const film = smallFilm({ width: 64, length: '1s' }, { protocol, params: { minRate: '40kbps', maxRate } });
      return (await watch(filmOverLink(film, link))).viewer.psnr;
    };
    const clean = await psnr('400kbps');
    expect(clean).toBeGreaterThan((await psnr('40kbps')) + 1);
    expect(clean).toBeGreaterThan((await psnr('400kbps', { loss: '20%' })) + 5);
  },
);
