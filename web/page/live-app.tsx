import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { LiveControl, LiveStatus } from '../live/live-status.ts';
import { App } from './app.tsx';
import { Icon } from './controls/icon.tsx';
import type { Receiver, Run } from './model/run.ts';
import { unpack } from './model/unpack.ts';

type Status = Omit<LiveStatus, 'state'> & { readonly state: LiveStatus['state'] | 'lost' };

const SPEEDS = [0.25, 0.5, 1, 2, 5, 10, 30, 100];
const STATE_NAMES = { running: 'Live', paused: 'Paused', finished: 'Ended', failed: 'Failed', lost: 'No connection' };
/** Typing a name passes over other receivers, which should not all be recorded in detail. */
const WATCH_AFTER_MILLISECONDS = 400;

const isGoing = ({ state }: Status): boolean => state === 'running' || state === 'paused';

function control(request: LiveControl): void {
  const post = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(request) };
  // A server that has gone shows as a lost connection.
  fetch('control', post).catch(() => {});
}

function useLiveRun(): [Run | undefined, Status] {
  const [run, setRun] = useState<Run | undefined>(undefined);
  const [status, setStatus] = useState<Status>({ state: 'running', speed: 1 });
  useEffect(() => {
    const events = new EventSource('events');
    let newest = '';
    let unpacking = Promise.resolve();
    events.addEventListener('results', ({ data }: MessageEvent<string>) => {
      newest = data;
      // A page that is slower than the server skips to the newest results.
      unpacking = unpacking.then(async () => (data === newest ? setRun(await unpack(data)) : undefined));
    });
    events.addEventListener('status', ({ data }: MessageEvent<string>) => {
      const next = JSON.parse(data) as LiveStatus;
      if (!isGoing(next)) events.close();
      unpacking = unpacking.then(() => setStatus(next));
    });
    events.addEventListener('error', () => setStatus((last) => ({ ...last, state: 'lost' })));
    return () => events.close();
  }, []);
  return [run, status];
}

function LiveControls({ status }: { status: Status }): VNode {
  const { state, speed } = status;
  const label = (
    <span class={`live-state ${state}`} role="status">
      {STATE_NAMES[state]}
    </span>
  );
  if (!isGoing(status) || status.heldToClock) return label;
  const speeds = [...new Set(speed === 'max' ? SPEEDS : [...SPEEDS, speed])].sort((a, b) => a - b);
  const isPaused = state === 'paused';
  const setSpeed = (value: string): void =>
    control({ action: 'speed', speed: value === 'max' ? value : Number(value) });
  return (
    <>
      <button
        class="primary square"
        aria-label={isPaused ? 'Resume' : 'Pause'}
        onClick={() => control({ action: isPaused ? 'resume' : 'pause' })}
      >
        <Icon name={isPaused ? 'play' : 'pause'} />
      </button>
      <select aria-label="Speed" value={speed} onChange={({ currentTarget }) => setSpeed(currentTarget.value)}>
        {speeds.map((one) => (
          <option value={one}>{one}×</option>
        ))}
        <option value="max">max</option>
      </select>
      {label}
    </>
  );
}

function RestartNotice({ attempt, attempts, reason }: NonNullable<LiveStatus['restart']>): VNode {
  return (
    <p class="restart" role="alert">
      <strong>
        The run started over: attempt {attempt} of {attempts}.
      </strong>{' '}
      <span>Cause: {reason}.</span>
    </p>
  );
}

/** The report's page, fed by the live server. It keeps working after the run and its server have ended. */
export function LiveApp(): VNode {
  const [run, status] = useLiveRun();
  const [picked, setPicked] = useState<Receiver | undefined>(undefined);
  const isLive = isGoing(status);
  useEffect(() => {
    if (picked === undefined || picked.detailed || !isLive) return;
    const timer = setTimeout(() => control({ action: 'watch', host: picked.name }), WATCH_AFTER_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [picked, status.restart?.attempt]);
  if (run === undefined) {
    return (
      <p class="waiting">
        {isLive ? 'Waiting for the run to start…' : 'The run ended before it had anything to show.'}
      </p>
    );
  }
  const controls = (
    <>
      {status.restart && <RestartNotice {...status.restart} />}
      <LiveControls status={status} />
    </>
  );
  return <App run={run} isLive={isLive} liveControls={controls} onPick={setPicked} />;
}
