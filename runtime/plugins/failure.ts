import { readFileSync } from 'node:fs';
import { isAbsolute, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { messageOf, type Problem } from '../../core/errors.ts';
import { toJavaScript } from './strip-types.ts';
import { LOAD_KEY } from './load-urls.ts';

const FRAME = new RegExp(`(file://\\S+)\\?${LOAD_KEY}=[\\w-]+:(\\d+)`);
const QUERY = new RegExp(`\\?${LOAD_KEY}=[\\w-]+`, 'g');

function shortPath(path: string): string {
  const short = relative('.', path);
  return short.startsWith('..') || isAbsolute(short) ? path : short;
}

/** The innermost line of a plug-in on the stack of an error, or of its cause. */
export function pluginPlace(error: unknown): { source: string; line: number } | undefined {
  if (!(error instanceof Error)) return undefined;
  const frame = FRAME.exec(error.stack ?? '');
  return frame ? { source: shortPath(fileURLToPath(frame[1])), line: Number(frame[2]) } : pluginPlace(error.cause);
}

/** An error's message, and the line of a plug-in that it came from, if it did. */
export function failureText(error: unknown): string {
  const place = pluginPlace(error);
  return place ? `${messageOf(error)} (${place.source}:${place.line})` : messageOf(error);
}

/** Node does not say where a module's syntax error is, so the files are parsed again. */
function syntaxProblem(sources: readonly string[]): Problem | undefined {
  for (const path of sources.filter((source) => /\.m?[jt]s$/.test(source))) {
    try {
      toJavaScript(readFileSync(path, 'utf8'), path);
    } catch (error) {
      const { loc } = error as { loc?: { line: number; column: number } };
      const message = `syntax error: ${messageOf(error).replace(/ \(\d+:\d+\)$/, '')}`;
      return { source: shortPath(path), line: loc?.line, column: loc?.column, message };
    }
  }
  return undefined;
}

function hintFor(message: string): string {
  if (/^(require|module|exports) is not defined/.test(message)) return '; a plug-in uses import and export default';
  return message.startsWith('Cannot find package') ? "; install it in the plug-in's folder" : '';
}

/** What went wrong, and where, when the plug-in `source`, made of the files `sources`, was imported. */
export function loadProblem(error: unknown, source: string, sources: readonly string[]): Problem {
  const [text] = messageOf(error).replace(QUERY, '').split('\n');
  const message = `the plug-in failed to load: ${text}${hintFor(text)}`;
  return syntaxProblem(sources) ?? { source, ...pluginPlace(error), message };
}
