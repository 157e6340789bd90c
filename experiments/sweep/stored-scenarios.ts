// A sweep keeps each combination's whole scenario, so that any run can be repeated from its folder alone.
import { createReadStream, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { filesMatching } from '../../results/results-folder.ts';
import { sha256 } from '../../results/sha256.ts';
import type { Stage } from '../../results/stage.ts';
import type { ScenarioBundle } from '../../scenario/scenario.ts';
import type { SweepPlan } from './sweep-plan.ts';

export const SCENARIOS_FILE = 'scenarios.jsonl';
const INPUT_FILE = /^[0-9a-f]{64}$/;

/** One line of that file. */
interface StoredScenario {
  readonly id: string;
  readonly scenario: ScenarioBundle['resolved'];
  /** The hash of each trace or clip, by its name in the scenario. Two combinations may use one name for two files. */
  readonly inputs: Readonly<Record<string, string>>;
}

export const inputsIn = (folder: string): string[] => filesMatching(folder, 'inputs', (name) => INPUT_FILE.test(name));

export function stageScenarios(stage: Stage, { combinations }: SweepPlan): void {
  const hashes = new Map<Uint8Array, string>();
  for (const bytes of new Set(combinations.flatMap(({ bundle }) => Object.values(bundle.files)))) {
    hashes.set(bytes, sha256(bytes));
    stage.write(`inputs/${hashes.get(bytes)}`, bytes);
  }
  function* lines(): Iterable<string> {
    for (const { id, bundle } of combinations) {
      const inputs = Object.entries(bundle.files).map(([name, bytes]) => [name, hashes.get(bytes)]);
      const stored: StoredScenario = { id, scenario: bundle.resolved, inputs: Object.fromEntries(inputs) };
      yield `${JSON.stringify(stored)}\n`;
    }
  }
  stage.write(SCENARIOS_FILE, lines());
}

/** Undefined if the scenario or one of its inputs is missing or damaged. */
export async function readScenario(folder: string, id: string): Promise<ScenarioBundle | undefined> {
  const path = join(folder, SCENARIOS_FILE);
  if (!existsSync(path)) return undefined;
  const input = createReadStream(path);
  try {
    for await (const line of createInterface({ input })) {
      if (!line.startsWith(`{"id":${JSON.stringify(id)},`)) continue;
      const { scenario, inputs } = JSON.parse(line) as StoredScenario;
      if (!Object.values(inputs).every((hash) => INPUT_FILE.test(hash))) return undefined;
      const files = Object.entries(inputs).map(([name, hash]) => [name, readFileSync(join(folder, 'inputs', hash))]);
      return { resolved: scenario, files: Object.fromEntries(files) };
    }
  } catch {
    return undefined;
  } finally {
    input.destroy();
  }
  return undefined;
}
