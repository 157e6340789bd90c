import { InputError, type Problem } from '../core/errors.ts';
import { isGateway } from '../core/gateway.ts';
import type { Network } from '../core/network.ts';
import type { Results } from '../results/results.ts';
import { runWarnings } from '../results/run-warnings.ts';
import { resultsOf } from '../results/summarize.ts';
import type { FileReader } from '../scenario/input/named-files.ts';
import { readScenario } from '../scenario/read-scenario.ts';
import type { LoadOptions } from '../scenario/scenario.ts';
import { Emulation } from './emulation.ts';

export interface TextOptions extends Pick<LoadOptions, 'seed' | 'set' | 'protocols'> {
  /** What messages call the text. It also names a scenario that has no `name`. */
  readonly source?: string;
  /** For the files that it names, such as traces. */
  readonly files?: FileReader;
}

const NO_FILES: FileReader = {
  read(path) {
    throw new InputError(`cannot read ${path}: no files came with the scenario`);
  },
};

/** From a scenario's text to its results, with no I/O: the steps of `layercast run` that need no host. */
export function runText(
  text: string,
  { source = 'scenario', files = NO_FILES, ...options }: TextOptions = {},
): Results & { readonly warnings: readonly Problem[] } {
  const { network, warnings } = readScenario({ text, source }, files, options);
  refuseWhatNeedsAHost(network, source);
  const emulation = new Emulation(network);
  const began = performance.now();
  const records = emulation.finish();
  const wallSeconds = (performance.now() - began) / 1000;
  const results = resultsOf(network, { records, complete: true, workers: 0, wallSeconds, lagSeconds: 0 });
  return { ...results, warnings: [...warnings, ...runWarnings(results)] };
}

/** Without ffmpeg or sockets such a session would run, and give other results than the command does. */
function refuseWhatNeedsAHost({ sessions }: Network, source: string): void {
  const session = sessions.find((one) => one.video || isGateway(one));
  if (session === undefined) return;
  const need = session.video ? 'has video, which needs ffmpeg' : 'is a UDP gateway, which needs sockets';
  throw new InputError([{ source, message: `session "${session.name}" ${need}; use "layercast run"` }]);
}
