import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, beforeEach } from 'vitest';
import { finishVideo, prepareVideo } from '../../media/video-steps.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { needProgram } from './programs.ts';
import { simulateNetwork } from './simulate.ts';

const COCKATOO = '/usr/lib/python3/dist-packages/imageio/resources/images/cockatoo.mp4';

/** Every test of the file needs ffmpeg, and they share a cache that starts empty. */
export function useVideo() {
  beforeAll(() => {
    const cache = mkdtempSync(join(tmpdir(), 'layercast-cache-'));
    process.env.LAYERCAST_CACHE = cache;
    return () => rmSync(cache, { recursive: true, force: true });
  });
  beforeEach((context) => void needProgram(context, 'ffmpeg'));
}

export function needRealClip(context) {
  return existsSync(COCKATOO) ? COCKATOO : context.skip('needs cockatoo.mp4: apt-get install python3-imageio');
}

/** Runs a scenario with its video. `viewer` is the first receiver's row of the summary. */
export async function watch(source, { folder, ...options } = {}) {
  const { network, warnings } = await prepareVideo(loadScenario(source, options));
  const results = await finishVideo(simulateNetwork(network), folder);
  return { ...results, warnings, viewer: results.summary.receivers[0] };
}

/** The session "film" from `source` to `viewer`, and one link between them. */
export function filmOverLink(session, link = {}, rest = {}) {
  return {
    duration: '8s',
    hosts: ['source', 'viewer'],
    links: [{ from: 'source', to: 'viewer', bandwidth: '20Mbps', delay: '10ms', ...link }],
    sessions: [{ name: 'film', sender: 'source', receivers: ['viewer'], ...session }],
    ...rest,
  };
}

/** A session for `filmOverLink` that is quick to encode. */
export const smallFilm = (video = {}, session = {}) => ({
  protocol: 'cbr',
  params: { rate: '200kbps' },
  video: { width: 96, length: '2s', ...video },
  ...session,
});

/** What ffmpeg logs. */
export function ffmpeg(...args) {
  const { status, stderr } = spawnSync('ffmpeg', ['-hide_banner', '-nostdin', '-y', ...args], { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  return stderr;
}
