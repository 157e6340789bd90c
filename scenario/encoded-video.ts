import type { Network } from '../core/network.ts';
import type { EncodedVideo } from '../core/video.ts';
import type { ScenarioBundle } from './scenario.ts';

// Encoded video is one file, in the cache and in a bundle: a line of JSON with the frames' sizes, then their bytes.

const NEWLINE = 0x0a;

export function encodedVideoKey(session: number): string {
  return `encoded-video/${session}`;
}

export function packVideo({ tracks, ...rest }: EncodedVideo): Uint8Array {
  const header = JSON.stringify({ ...rest, sizes: tracks.map((track) => track.map(({ length }) => length)) });
  const parts = [new TextEncoder().encode(`${header}\n`), ...tracks.flat()];
  const file = new Uint8Array(parts.reduce((size, { length }) => size + length, 0));
  let position = 0;
  for (const part of parts) {
    file.set(part, position);
    position += part.length;
  }
  return file;
}

/** The frames are views of `file`. */
export function unpackVideo(file: Uint8Array): EncodedVideo {
  let position = file.indexOf(NEWLINE) + 1;
  const header = new TextDecoder().decode(file.subarray(0, position));
  const { sizes, ...rest } = JSON.parse(header) as Omit<EncodedVideo, 'tracks'> & { sizes: number[][] };
  const tracks = sizes.map((track) => track.map((size) => file.subarray(position, (position += size))));
  if (position !== file.length) throw new RangeError('the encoded video is cut short');
  return { ...rest, tracks };
}

/** Gives each session the encoded video that `files` holds for it. */
export function withEncodedVideo(network: Network, files: ScenarioBundle['files']): Network {
  const sessions = network.sessions.map((session) => {
    const file = files[encodedVideoKey(session.id)];
    return session.video && file ? { ...session, video: { ...session.video, encoded: unpackVideo(file) } } : session;
  });
  return { ...network, sessions };
}
