import { limitsOnPath } from '../core/cell-capacity.ts';
import { Clock } from '../core/clock.ts';
import type { Problem } from '../core/errors.ts';
import { pathsTo } from '../core/flow-routes.ts';
import type { FlowSpec, Network } from '../core/network.ts';
import { RandomStream } from '../core/random.ts';
import { MILLISECOND, SECOND, type Time } from '../core/time.ts';
import { formatRate, formatTime } from '../core/units.ts';
import { BASE_TRACK, type EncodedVideo, frameTime, type VideoSpec } from '../core/video.ts';
import { readPieces, videoBytesPerSecond } from '../services/video/payload-format.ts';
import { PlayoutBuffer } from '../services/video/playout-buffer.ts';
import { VideoFeed } from '../services/video/video-feed.ts';
import { layerRates } from './encode-vp8.ts';
import { framesPerSecond } from './picture.ts';
import { rebuild } from './rebuild.ts';

/** Below this share of a layer's frames, a warning would be noise. */
const NOTABLE_SHARE = 0.01;
const SUGGESTIONS = [50, 100, 200, 300, 500, 750, 1000, 1500, 2000, 3000, 5000, 10_000, 20_000].map(
  (milliseconds) => milliseconds * MILLISECOND,
);
/** At this many times what the finest encoding needs, a higher rate changes little. */
const AMPLE_RATE = 4;
/** A shorter clip loops, so that a trial meets the bad luck of uneven packets. */
const SHORTEST_TRIAL_SECONDS = 60;

/** A path with nothing else on it. */
interface IdlePath {
  /** Of one packet, when the links are at their slowest. */
  readonly transit: Time;
  /** When they are at their widest. */
  readonly capacity: number;
}

/**
 * Warns of each session whose playout delay is too short even for an idle network. A sender spreads a key frame over
 * its protocol's packets and skips the frames that pile up behind it, which looks like loss in the results.
 */
export function findMissedDeadlines(network: Network): Problem[] {
  return network.sessions.flatMap(({ id, protocol, video: spec }) => {
    if (spec?.encoded === undefined) return [];
    const paths = network.flows
      .filter(({ session }) => session === id)
      .flatMap((flow) =>
        [...spec.watched]
          .filter((node) => flow.receivers.has(node))
          .flatMap((node) => pathsTo(network, flow, node).filter(({ end }) => end > flow.start))
          .map(({ links }) => idlePath(network, flow, links, spec)),
      );
    const transit = Math.max(0, ...paths.map((path) => path.transit));
    const capacity = Math.max(0, ...paths.map((path) => path.capacity));
    // Only layers at fixed rates are dithered, so that they do not fall into step.
    const isEven = spec.plan.rates === undefined || spec.plan.manual || protocol.constantRate !== undefined;
    const problem = describeMisses(spec, spec.encoded, { transit, capacity }, isEven);
    return problem === undefined ? [] : { message: `sessions.${id}.video: ${problem}` };
  });
}

function idlePath(network: Network, flow: FlowSpec, path: readonly number[], { plan }: VideoSpec): IdlePath {
  let [transit, capacity] = [0, Infinity];
  for (const phases of limitsOnPath(network, flow, path)) {
    const widest = phases.reduce((most, { bandwidth }) => Math.max(most, bandwidth), 0);
    transit += phases.reduce(
      (most, { delay, jitter, reorder }) => Math.max(most, delay + jitter + (reorder?.by ?? 0)),
      0,
    );
    if (widest > 0) transit += (8 * plan.packetSize * SECOND) / widest;
    capacity = Math.min(capacity, widest);
  }
  return { transit, capacity };
}

function describeMisses(
  spec: VideoSpec,
  video: EncodedVideo,
  { transit, capacity }: IdlePath,
  isEven: boolean,
): string | undefined {
  const trials = ratesToTry(spec, video, capacity);
  const missesWith = (playoutDelay: Time): number[] =>
    trials.map((rates) =>
      missedShare({ ...spec, playoutDelay, plan: { ...spec.plan, rates } }, video, transit, isEven),
    );
  const misses = missesWith(spec.playoutDelay);
  const worst = Math.max(0, ...misses);
  if (worst < NOTABLE_SHARE) return undefined;

  const least = SUGGESTIONS.find((delay) => delay > spec.playoutDelay && missesWith(delay).every((share) => !share));
  // The next one up, for the rates and the luck that no trial met.
  const enough = SUGGESTIONS.find((delay) => delay > (least ?? Infinity));
  const [rate] = trials[misses.indexOf(worst)];
  const keyBytes = video.tracks[BASE_TRACK].reduce((most, { length }) => Math.max(most, length), 0);
  const rounded = (time: Time): string => formatTime(Math.ceil(time / MILLISECOND) * MILLISECOND);
  const sending = (keyBytes * SECOND) / videoBytesPerSecond(spec.plan, rate);
  const causes = [
    spec.mode === 'switched'
      ? `at ${formatRate(rate)} a key frame is slow to send`
      : `at ${formatRate(rate)} a key frame takes up to ${rounded(sending)} to send`,
    `the path takes ${rounded(transit)}`,
    ...(spec.plan.holdBack > 0 ? [`the protocol holds packets back for up to ${rounded(spec.plan.holdBack)}`] : []),
  ];
  const effect = 'frames may be skipped or late even on an idle network';
  const fix = `raise playoutDelay${enough === undefined ? '' : ` to ${formatTime(enough)}`}`;
  return `a playout delay of ${formatTime(spec.playoutDelay)} is too short: ${new Intl.ListFormat('en-GB').format(causes)}, so ${effect}; ${fix}`;
}

/** Each is a rate for every group that carries pictures. Rates too low for the clip have a warning of their own. */
function ratesToTry({ plan, mode, baseRate }: VideoSpec, video: EncodedVideo, capacity: number): (readonly number[])[] {
  const needsOf = (track: readonly Uint8Array[]): number[] =>
    layerRates(video, track, mode === 'temporal' ? video.layers : track.map(() => 1)).map(
      (bytes) => bytes / videoBytesPerSecond(plan, 1),
    );
  const needs = needsOf(video.tracks[BASE_TRACK]);
  const fixed = plan.rates?.slice(0, needs.length) ?? (mode === 'stored' ? [baseRate] : undefined);
  if (fixed !== undefined) return fixed.every((rate, layer) => rate >= needs[layer]) ? [fixed] : [];
  // The protocol may settle anywhere between its least rate and the path's.
  const highest = Math.min(capacity, AMPLE_RATE * needsOf(video.tracks.at(-1) ?? [])[0]);
  const trials = [];
  for (let rate = plan.lowestRate; rate > 0 && rate <= Math.max(highest, plan.lowestRate); rate *= 2) {
    if (rate >= 2 * needs[0]) trials.push([rate]);
  }
  return trials;
}

/**
 * Plays the clip through a real sender's feed and a real receiver's buffer, at the rates of `spec.plan`. Unless they
 * are even, the gaps between packets vary by half either way, as RLM's do.
 */
function missedShare(spec: VideoSpec, video: EncodedVideo, transit: Time, isEven: boolean): number {
  const { plan, playoutDelay } = spec;
  const clock = new Clock();
  const feed = new VideoFeed(spec, video, clock, 0);
  const buffer = new PlayoutBuffer(video, clock, playoutDelay - transit - plan.holdBack);
  const gaps = (plan.rates ?? []).map((rate) => (8 * plan.packetSize * SECOND) / rate);
  const due = gaps.map(() => 0);
  const random = new RandomStream(0, 'playout trial');
  const frames = Math.max(video.frames, isEven ? 0 : Math.ceil(SHORTEST_TRIAL_SECONDS * framesPerSecond(video)));
  const end = frameTime(video, frames) + playoutDelay;
  for (let nextFrame = 0; (clock.now = Math.min(...due)) < end;) {
    const layer = due.indexOf(clock.now);
    const payload = feed.take(layer + 1);
    buffer.put(payload);
    while (frameTime(video, nextFrame) <= clock.now) nextFrame++;
    // A fast layer would otherwise spend this whole trial on empty packets.
    const idle = readPieces(payload).next().done ? frameTime(video, nextFrame) - clock.now : 0;
    due[layer] += gaps[layer] * (Math.max(1, Math.ceil(idle / gaps[layer])) + (isEven ? 0 : random.next() - 0.5));
  }
  const shown = new Set(rebuild(video, spec.mode, buffer.record()).flatMap(({ frame, whole }) => (whole ? frame : [])));
  // A low layer has few of the frames, and all the others depend on them.
  const layers = gaps.map(() => ({ frames: 0, missed: 0 }));
  for (let frame = 0; frame < frames; frame++) {
    const layer = layers[spec.mode === 'temporal' ? video.layers[frame % video.frames] - 1 : 0];
    layer.frames++;
    if (!shown.has(frame)) layer.missed++;
  }
  return Math.max(...layers.map((layer) => layer.missed / Math.max(1, layer.frames)));
}
