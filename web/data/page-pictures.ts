import type { Results } from '../../results/results.ts';
import type { PageData } from './page-data.ts';

/** Receivers share originals, and often what they showed, so each image stands once. */
export function pagePictures({ summary, video = [] }: Results): Pick<PageData, 'pictures' | 'images'> {
  const images = new Map<string, number>();
  const indexOf = (image: string): number => {
    if (!images.has(image)) images.set(image, images.size);
    return images.get(image) as number;
  };
  const pictures = video.map(({ start, frameSeconds, framePsnr, freezes, film, samples, summary: figures }) => ({
    receiver: summary.receivers.findIndex((receiver) => receiver.video === figures),
    start,
    frameSeconds,
    framePsnr: framePsnr.map((psnr) => psnr && Math.round(psnr * 10) / 10),
    freezes,
    film,
    samples: samples.map((sample) => ({ ...sample, original: indexOf(sample.original), shown: indexOf(sample.shown) })),
  }));
  return { pictures, images: [...images.keys()] };
}
