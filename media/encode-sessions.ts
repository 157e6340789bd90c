import { readFile, rm, writeFile } from 'node:fs/promises';
import { InputError, type Problem } from '../core/errors.ts';
import type { FlowSpec, Network } from '../core/network.ts';
import { formatRate, formatTime } from '../core/units.ts';
import { BASE_TRACK, type EncodedVideo, type VideoSpec } from '../core/video.ts';
import { encodedVideoKey, packVideo, unpackVideo, withEncodedVideo } from '../scenario/encoded-video.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { videoBytesPerSecond } from '../services/video/payload-format.ts';
import { cached, cacheName } from './cache.ts';
import { encodeVideo, layerCapacities } from './encode-video.ts';
import { layerRates } from './encode-vp8.ts';
import { describeFfmpeg } from './ffmpeg.ts';
import { makeOriginal } from './original.ts';

/** Raise it with any change to how a clip is encoded, or the cache will go on serving the old. */
const ENCODING_VERSION = 2;

export async function encodeSessions({ network, bundle, warnings }: Scenario): Promise<Scenario> {
  const ffmpeg = await describeFfmpeg();
  const files = { ...bundle.files };
  const found: Problem[] = [];
  for (const { id, video } of network.sessions) {
    if (video === undefined) continue;
    const place = `sessions.${id}.video`;
    const clip = video.clip === undefined ? undefined : bundle.files[video.clip];
    const file = await encodeOnce(video, clip, ffmpeg).catch((error: unknown) => {
      throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
    });
    files[encodedVideoKey(id)] = file;
    // Workers have no use for the clip itself, which may be large.
    if (video.clip !== undefined) files[video.clip] = new Uint8Array();
    const messages = [...findMisfits(video, unpackVideo(file)), ...findUnseen(network, id, video)];
    found.push(...messages.map((message) => ({ message: `${place}: ${message}` })));
  }
  return { network: withEncodedVideo(network, files), bundle: { ...bundle, files }, warnings: [...warnings, ...found] };
}

async function encodeOnce(spec: VideoSpec, clip: Uint8Array | undefined, ffmpeg: string): Promise<Uint8Array> {
  const original = await makeOriginal(spec, clip, ffmpeg);
  const capacities = layerCapacities(spec);
  const name = cacheName([ENCODING_VERSION, original.name, spec.mode, capacities], 'tracks');
  const make = async (path: string): Promise<void> =>
    writeFile(path, packVideo(await encodeVideo(original, spec.mode, capacities)));
  try {
    const path = await cached(name, make);
    const file = await readFile(path);
    if (isWhole(file)) return file;
    await rm(path, { force: true });
    return await readFile(await cached(name, make));
  } finally {
    original.close();
  }
}

function isWhole(file: Uint8Array): boolean {
  try {
    unpackVideo(file);
    return true;
  } catch {
    return false;
  }
}

function findMisfits(spec: VideoSpec, video: EncodedVideo): string[] {
  const needs = layerRates(video, video.tracks[BASE_TRACK], video.layers);
  const onWire = (bytes: number): string =>
    formatRate(1000 * Math.round(bytes / videoBytesPerSecond(spec.plan, 1) / 1000));
  return layerCapacities(spec).flatMap((capacity, index) => {
    if (!(needs[index] > capacity)) return [];
    const shortage = `layer ${index + 1} needs ${onWire(needs[index])} and has ${onWire(capacity)}`;
    return `${shortage}, so frames may be skipped; lower width or frameRate`;
  });
}

function findUnseen({ flows, warmup }: Network, session: number, { playoutDelay }: VideoSpec): string[] {
  const isSeen = (flow: FlowSpec): boolean => Math.max(flow.start, warmup) + playoutDelay < flow.stop;
  if (flows.some((flow) => flow.session === session && isSeen(flow))) return [];
  return [
    `with a playout delay of ${formatTime(playoutDelay)} the session ends before a frame is shown; run it longer`,
  ];
}
