import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from 'node:child_process';
import { InputError, RunError } from '../core/errors.ts';

const QUIET = ['-hide_banner', '-nostdin', '-loglevel', 'error', '-y'];
const INSTALL = 'apt-get install ffmpeg (Debian, Ubuntu), brew install ffmpeg (macOS) or winget install ffmpeg';
const COMPLAINT_LENGTH = 2000;

/** One thread and no shortcuts, so that the same input always gives the same bytes. */
export const REPEATABLE = ['-threads', '1', '-flags', '+bitexact'];
export const EXACT_SCALING = 'flags=bicubic+accurate_rnd+bitexact';

/** Keeps a path from being read as an option or a URL. */
export function localFile(absolutePath: string): string {
  return `file:${absolutePath}`;
}

export class FfmpegFailure extends RunError {
  constructor(readonly complaint: string) {
    super(`ffmpeg failed: ${complaint}`);
  }
}

export interface FfmpegProcess {
  readonly child: ChildProcessWithoutNullStreams;
  /** Rejects if ffmpeg is missing or fails. */
  readonly exited: Promise<void>;
}

function adviceFor({ message }: Error): string {
  return `video needs ffmpeg on the PATH (${message}). Install it: ${INSTALL}`;
}

/** What to install, unless ffmpeg starts. */
export function missingFfmpeg(): string | undefined {
  const { error } = spawnSync('ffmpeg', ['-version'], { stdio: 'ignore' });
  return error && adviceFor(error);
}

export function startFfmpeg(args: readonly string[]): FfmpegProcess {
  const child = spawn('ffmpeg', [...QUIET, ...args]);
  let complaints = '';
  child.stderr.setEncoding('utf8').on('data', (text) => (complaints = (complaints + text).slice(-COMPLAINT_LENGTH)));
  // A broken pipe means that ffmpeg has ended, and its status says why.
  child.stdin.on('error', () => undefined);
  const exited = new Promise<void>((resolve, reject) => {
    child.on('error', (error) => reject(new InputError(adviceFor(error))));
    child.on('close', (status, signal) => {
      if (status === 0) resolve();
      else reject(new FfmpegFailure(complaints.trim() || `it ended with ${signal ?? `status ${status}`}`));
    });
  });
  // Callers wait for it once they have read the output.
  exited.catch(() => undefined);
  return { child, exited };
}

/** Runs ffmpeg to its end, and returns its standard output. */
export async function runFfmpeg(args: readonly string[], input?: Uint8Array): Promise<Buffer> {
  const { child, exited } = startFfmpeg(args);
  const chunks: Buffer[] = [];
  child.stdin.end(input);
  child.stdout.on('data', (chunk) => chunks.push(chunk));
  await exited;
  return Buffer.concat(chunks);
}

let description: string | undefined;

/** ffmpeg's version, and how it was configured. */
export async function describeFfmpeg(): Promise<string> {
  return (description ??= (await runFfmpeg(['-version'])).toString());
}
