import type { VNode } from 'preact';
import type { PageSample } from '../../data/page-data.ts';
import { formatInstant, formatValue } from '../format.ts';
import { useTimeline } from '../timeline.tsx';
import { useView } from '../view.ts';

/** A few frames as they were shown, over their originals. Picking one moves the cursor to it. */
export function SampleFrames({ samples }: { samples: readonly PageSample[] }): VNode {
  const { images } = useView().run.data;
  const { scrub } = useTimeline();
  return (
    <div class="samples">
      {samples
        .toSorted((a, b) => a.time - b.time)
        .map((sample) => (
          <button class="link" onClick={() => scrub(sample.time)}>
            <span>
              {formatInstant(sample.time, 2)} <span class="muted">{formatValue(sample.psnr, 'dB')}</span>{' '}
              {sample.worst && <span class="warn">worst</span>}
            </span>
            {(['shown', 'original'] as const).map((kind) => (
              <span class="frame" data-caption={kind}>
                <img src={`data:image/jpeg;base64,${images[sample[kind]]}`} alt={`The ${kind} frame`} />
              </span>
            ))}
          </button>
        ))}
    </div>
  );
}
