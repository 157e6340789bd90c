// Scenarios from the disk. All else about reading one is in read-scenario.ts, which does no I/O.
import { dirname, isAbsolute, join } from 'node:path';
import type { Network } from '../core/network.ts';
import type { AnyProtocol } from '../core/protocol.ts';
import { findScenario } from './bundled-scenarios.ts';
import { decodeText } from './decode-text.ts';
import { type FileReader, NamedFiles } from './input/named-files.ts';
import { LIMITS } from './limits.ts';
import { readFile, unpack } from './read-file.ts';
import { readBundle, readScenario } from './read-scenario.ts';
import type { LoadOptions, Scenario, ScenarioBundle } from './scenario.ts';

/** Reads and checks a scenario: a file, a bundled one by name, or data. All its mistakes come in one InputError. */
export function loadScenario(source: string | object, options: LoadOptions = {}): Scenario {
  if (typeof source !== 'string') return readScenario({ data: source }, filesIn(options.folder ?? '.'), options);
  const path = findScenario(source);
  const bytes = unpack(readFile(path, LIMITS.scenarioBytes, { allowPipe: true }), path);
  return readScenario({ ...decodeText(bytes, path), source: path }, filesIn(dirname(path)), options);
}

/** Builds, in another process, the very network that the bundle was made from. */
export function openBundle(bundle: ScenarioBundle, protocols: readonly AnyProtocol[] = []): Network {
  return readBundle(bundle, protocols, unpack);
}

/** A scenario that was stored with its files, which may still be changed. */
export function loadBundle({ resolved, files }: ScenarioBundle, options: LoadOptions): Scenario {
  return readScenario({ data: resolved }, NamedFiles.ofBundle(files, unpack), options);
}

function filesIn(folder: string): FileReader {
  return {
    read(path, limit) {
      const source = isAbsolute(path) ? path : join(folder, path.replaceAll('\\', '/'));
      return { source, bytes: readFile(source, limit) };
    },
    unpack,
  };
}
