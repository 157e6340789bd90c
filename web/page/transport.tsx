import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { IconButton } from './controls/icon-button.tsx';
import { Icon } from './controls/icon.tsx';
import { formatInstant } from './format.ts';
import { useTimeline } from './timeline.tsx';
import { useView } from './view.ts';

/** A replay crosses the visible span in this many seconds, so zooming in slows it down. */
const REPLAY_SECONDS = 40;
const ZOOM_STEP = 3;
const KEY_STEPS: Readonly<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -20,
  PageUp: 20,
};
const STEPS_PER_SPAN = 200;

function ReplayButton(): VNode {
  const timeline = useTimeline();
  const latest = useRef(timeline);
  latest.current = timeline;
  const [playing, setPlaying] = useState(false);
  useEffect(() => {
    if (!playing) return;
    let before = performance.now();
    let frame = requestAnimationFrame(function advance() {
      const { cursor, scrub, domain, following } = latest.current;
      if (following) return setPlaying(false);
      const now = performance.now();
      scrub(cursor + ((domain[1] - domain[0]) * (now - before)) / 1000 / REPLAY_SECONDS);
      before = now;
      frame = requestAnimationFrame(advance);
    });
    return () => cancelAnimationFrame(frame);
  }, [playing]);
  const toggle = (): void => {
    if (!playing && timeline.following) timeline.scrub(0);
    setPlaying(!playing);
  };
  return (
    <button class="primary square" aria-label={playing ? 'Stop the replay' : 'Replay'} onClick={toggle}>
      <Icon name={playing ? 'pause' : 'play'} />
    </button>
  );
}

/** The bar that moves every view through time. A live run's controls take the place of the replay button. */
export function Transport({ liveControls }: { liveControls: ComponentChildren }): VNode {
  const { run, isLive } = useView();
  const { cursor, scrub, zoomBy, canZoomIn, canZoomOut, domain, markers, following } = useTimeline();
  const { duration } = run.data;
  const [from, to] = domain;
  const share = (time: number): string => `${(100 * time) / duration}%`;
  const onKeyDown = (event: KeyboardEvent): void => {
    if (!Object.hasOwn(KEY_STEPS, event.key)) return;
    event.preventDefault();
    scrub(cursor + (KEY_STEPS[event.key] * (to - from)) / STEPS_PER_SPAN);
  };
  return (
    <footer class="transport">
      <div>
        {!isLive && <ReplayButton />}
        {liveControls}
        <div class="scrubber">
          <div class="rail">
            <span class="reached" style={{ width: share(run.now) }} />
            {canZoomOut && <span class="window" style={{ left: share(from), width: share(to - from) }} />}
            {markers.map(({ at }) => at <= duration && <span class="tick" style={{ left: share(at) }} />)}
          </div>
          <input
            type="range"
            aria-label="Time"
            aria-valuetext={`${cursor.toFixed(2)} seconds`}
            max={duration}
            step="any"
            value={cursor}
            onKeyDown={onKeyDown}
            onInput={({ currentTarget }) => {
              scrub(currentTarget.valueAsNumber);
              currentTarget.valueAsNumber = Math.min(run.now, currentTarget.valueAsNumber);
            }}
          />
        </div>
        <span class="clock">{formatInstant(cursor, 2)}</span>
        {isLive && (
          <button aria-disabled={following} onClick={() => scrub(Infinity)}>
            Now
          </button>
        )}
        <IconButton label="Zoom out" icon="minus" isOff={!canZoomOut} onPress={() => zoomBy(1 / ZOOM_STEP)} />
        <IconButton label="Zoom in" icon="plus" isOff={!canZoomIn} onPress={() => zoomBy(ZOOM_STEP)} />
      </div>
    </footer>
  );
}
