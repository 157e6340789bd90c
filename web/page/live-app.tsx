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

let lastRequest: Promise<unknown> = Promise.resolve();

/** One after another, so that the last that was asked for is the one that holds. */
function control(request: LiveControl): void {
  const post = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(request) };
  // A server that has gone shows as a lost connection.
  lastRequest = lastRequest.then(() => fetch('control', post)).catch(() => {});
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
  // The menu keeps the reader's choice until the server has followed, or a second key would start from the old one.
  const [wanted, setWanted] = useState<Status['speed'] | undefined>(undefined);
  useEffect(() => {
    if (wanted === status.speed) void lastRequest.then(() => setWanted((last) => (last === wanted ? undefined : last)));
  }, [wanted, status.speed]);
  const { state } = status;
  const speed = wanted ?? status.speed;
  const label = (
    <span class={`live-state ${state}`} role="status">
      {STATE_NAMES[state]}
    </span>
  );
  if (!isGoing(status) || status.heldToClock) return label;
  const speeds = [...new Set(speed === 'max' ? SPEEDS : [...SPEEDS, speed])].sort((a, b) => a - b);
  const isPaused = state === 'paused';
  const setSpeed = (value: string): void => {
    const next = value === 'max' ? value : Number(value);
    setWanted(next);
    control({ action: 'speed', speed: next });
  };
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
  const [picked, setPicked] = useState<readonly Receiver[]>([]);
  const isLive = isGoing(status);
  useEffect(() => {
    if (!isLive) return;
    const timer = setTimeout(() => {
      for (const { name, detailed } of picked) if (!detailed) control({ action: 'watch', host: name });
    }, WATCH_AFTER_MILLISECONDS);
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
      {status.report && (
        <p class="restart">
          This page is gone once it is closed or reloaded. The same is saved as <code>{status.report}</code>
        </p>
      )}
      <LiveControls status={status} />
    </>
  );
  return <App run={run} isLive={isLive} liveControls={controls} onPick={setPicked} />;
}
