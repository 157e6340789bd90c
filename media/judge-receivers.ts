import { mkdir, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { fileErrorText, RunError } from '../core/errors.ts';
import { withExpectations } from '../results/expectations.ts';
import type { Results } from '../results/results.ts';
import type { VideoResult } from '../results/video-result.ts';
import { chooseFilmFormat, Film, type FilmFormat } from './film.ts';
import { type JudgedFrame, type PictureJudgement, judgePicture } from './judge-picture.ts';
import { Original } from './original.ts';
import { Playback, type Viewing } from './playback.ts';
import { SampleFrames } from './sample-frames.ts';

const FOLDER = 'video';
const CSV_HEADER = 'frame,time,psnr,lumaPsnr,state,encoding,enhancementBytes\n';

/** Where one receiver's files go. */
interface Destination {
  readonly folder: string;
  /** Their path within it, without an extension. */
  readonly stem: string;
  readonly filmFormat: FilmFormat;
}

export async function judgeReceivers(results: Results, folder: string | undefined): Promise<Results> {
  const { network, records, summary } = results;
  const output = folder === undefined ? undefined : { folder, filmFormat: await chooseFilmFormat() };
  const stems = new Set<string>();
  const video: VideoResult[] = [];
  const receivers = [...summary.receivers];
  for (const viewing of viewingsOf(results)) {
    const playback = new Playback(viewing, network.warmup, records.time);
    if (playback.end <= playback.first) continue;
    const session = network.sessions[viewing.flow.session].name;
    const [host, sender] = [viewing.node, viewing.flow.sender].map((node) => network.nodes[node].name);
    const original = new Original(viewing.video.original);
    const judging = output
      ? judgeAndSave(viewing, playback, original, { ...output, stem: unusedStem(`${session}-${host}`, stems) })
      : judgePicture(viewing, playback, original);
    const result = { session, host, samples: [], ...(await judging.finally(() => original.close())) };
    video.push(result);
    const index = receivers.findIndex((row) => row.session === session && row.host === host && row.sender === sender);
    receivers[index] = { ...receivers[index], psnr: result.psnr, video: result.summary };
  }
  return { ...results, summary: withExpectations(network, { ...summary, receivers }), video };
}

function viewingsOf({ network, records }: Results): Viewing[] {
  return records.nodes.flatMap(({ node, receivers }) =>
    receivers.flatMap(({ flow: id, video: record }) => {
      const flow = network.flows[id];
      const spec = network.sessions[flow.session].video;
      return record && spec?.encoded ? [{ spec, video: spec.encoded, flow, node, record }] : [];
    }),
  );
}

async function judgeAndSave(
  viewing: Viewing,
  playback: Playback,
  original: Original,
  { folder, stem, filmFormat }: Destination,
): Promise<PictureJudgement & Pick<VideoResult, 'samples' | 'film'>> {
  const save = async (extension: string, content: Iterable<string | Uint8Array>): Promise<void> => {
    const path = resolve(folder, `${stem}.${extension}`);
    try {
      await mkdir(resolve(folder, FOLDER), { recursive: true });
      await writeFile(path, content);
    } catch (error) {
      throw new RunError(`cannot write ${path}: ${fileErrorText(error)}`);
    }
  };
  await save('ivf', playback.stream());
  const filmPath = `${stem}.${filmFormat.extension}`;
  const film = new Film(resolve(folder, filmPath), original, filmFormat);
  const samples = new SampleFrames(playback.first, playback.end);
  let csv = CSV_HEADER;
  const judgement = await judgePicture(viewing, playback, original, (frame) => {
    csv += csvRow(frame);
    samples.consider(frame);
    return film.add(frame.picture);
  }).finally(() => film.close());
  await save('csv', csv);
  return { ...judgement, samples: await samples.compress(original), film: filmPath };
}

function csvRow({ frame, time, psnr, lumaPsnr, rebuilt }: JudgedFrame): string {
  const reception = rebuilt
    ? [rebuilt.whole ? 'whole' : 'damaged', rebuilt.track + 1, rebuilt.enhancementBytes]
    : ['missing', '', ''];
  return `${[frame, time, psnr.toFixed(3), lumaPsnr.toFixed(3), ...reception]}\n`;
}

/** Safe as a file's name and in a URL, also where letter case is ignored. */
function unusedStem(name: string, used: Set<string>): string {
  const plain = name.replace(/[^\w-]+|^-/g, '_').slice(0, 100);
  let stem = plain;
  for (let copy = 2; used.has(stem.toLowerCase()); copy++) stem = `${plain}-${copy}`;
  used.add(stem.toLowerCase());
  return `${FOLDER}/${stem}`;
}
