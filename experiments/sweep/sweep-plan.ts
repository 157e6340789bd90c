import { describeProblem, InputError, type Problem } from '../../core/errors.ts';
import { withCommas } from '../../core/units.ts';
import { BUILT_IN_PROTOCOLS } from '../../protocols/registry.ts';
import { sha256 } from '../../results/sha256.ts';
import type { Plugins } from '../../runtime/plugins/plugins.ts';
import { ForeignParams } from '../../scenario/foreign-params.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import type { Scenario, ScenarioBundle } from '../../scenario/scenario.ts';
import { suggest } from '../../scenario/suggest.ts';
import { loadSwapped, spelledOut } from '../../scenario/swap-protocol.ts';
import { refuseGateway } from '../run/refuse-gateway.ts';
import type { OnPhase } from '../run/run-progress.ts';
import { readDocument } from './sweep-file.ts';
import { type Case, type Change, type Sweep, SWEEP_LIMITS } from './sweep.ts';

/** One value of everything that is varied. */
interface Combination {
  readonly values: Readonly<Record<string, string>>;
  /** The `--set` flags with which `layercast run` does the same. */
  readonly set: readonly string[];
  readonly bundle: ScenarioBundle;
  /** A hash of the bundle. */
  readonly id: string;
}

export interface PlannedRun {
  /** From 1, in the order of runs.csv. */
  readonly number: number;
  readonly combination: Combination;
  readonly seed: number;
}

/** A sweep whose every combination is known to be a valid scenario. */
export interface SweepPlan {
  readonly sweep: Sweep;
  readonly plugins: Plugins;
  readonly combinations: readonly Combination[];
  readonly runs: readonly PlannedRun[];
  readonly warnings: readonly Problem[];
}

/** Checking stops here, since the rest are mostly the same mistakes. */
const MOST_FAULTY_COMBINATIONS = 50;

function checkShape({ vary, seeds }: Sweep): void {
  const problems = vary.flatMap(({ name, cases, place, isDrawn }) => {
    const labels = cases.map(({ label }) => label).sort();
    const repeated = labels.find((label, index) => label === labels[index + 1]);
    if (cases.length === 0) return { ...place, message: `${name} has no cases; give it one at least` };
    if (repeated !== undefined) return { ...place, message: `${repeated} is given twice; keep one` };
    const variesSeed = !isDrawn && cases.some(({ changes }) => changes.some(({ text }) => text.startsWith('seed=')));
    return variesSeed ? { ...place, message: 'a sweep counts the seeds itself; give their number with --seeds' } : [];
  });
  if (problems.length > 0) throw new InputError(problems);
  const combinations = vary.reduce((product, { cases }) => product * cases.length, 1);
  for (const [what, count] of [['combinations', combinations] as const, ['runs', combinations * seeds] as const]) {
    if (count <= SWEEP_LIMITS[what]) continue;
    const excess = `${withCommas(count)} ${what} are past the limit of ${withCommas(SWEEP_LIMITS[what])}`;
    throw new InputError(`${excess} for a sweep; vary less, or use fewer seeds`);
  }
}

function load({ scenario }: Sweep, changes: readonly Change[], { protocols }: Plugins): Scenario {
  const inline = typeof scenario === 'string' ? undefined : scenario;
  const placed = (problem: Problem): Problem => {
    if (problem.source === undefined) return inline?.locate(problem) ?? problem;
    return { ...problem, ...changes.findLast(({ text }) => problem.source === `--set ${text}`)?.place };
  };
  try {
    const set = changes.map(({ text }) => text);
    const loaded = loadScenario(inline?.data ?? scenario, { set, protocols, folder: inline?.folder });
    refuseGateway(loaded.network);
    return { ...loaded, warnings: loaded.warnings.map(placed) };
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.problems.map(placed)) : error;
  }
}

/** `known` holds one copy of each trace or clip for all the combinations that name it. */
function identify(
  { resolved, files }: ScenarioBundle,
  known: Map<string, Uint8Array>,
): Pick<Combination, 'bundle' | 'id'> {
  const hashes = Object.entries(files).map(([name, bytes]) => {
    const hash = sha256(bytes);
    if (!known.has(hash)) known.set(hash, bytes);
    return [name, hash];
  });
  const shared = Object.fromEntries(hashes.map(([name, hash]) => [name, known.get(hash) as Uint8Array]));
  const id = sha256(JSON.stringify([{ ...resolved, seed: undefined }, hashes])).slice(0, 16);
  return { bundle: { resolved, files: shared }, id };
}

function checkShownLinks({ shownLinks }: Sweep, { network }: Scenario): void {
  if (shownLinks.length === 0) return;
  const names = [...new Set(network.links.flatMap(({ name }) => name ?? []))];
  const problems = shownLinks
    .filter(({ name }) => !names.includes(name))
    .map(({ name, place }) => ({
      ...place,
      message: `shownLinks: no link is named "${name}"; ${suggest(name, names)}`,
    }));
  if (problems.length > 0) throw new InputError(problems);
}

const distinct = (problems: readonly Problem[]): Problem[] => [
  ...new Map(problems.map((problem) => [describeProblem(problem), problem])).values(),
];

function reviewCompared({ name, compared, set, vary }: Sweep): Problem[] {
  const all = [...set, ...vary.flatMap(({ cases }) => cases.flatMap(({ changes }) => changes))];
  if (compared === undefined || all.some(({ text }) => spelledOut(text)[0] !== text)) return [];
  return [
    {
      source: name,
      message: 'compared has no effect, since protocol is neither set nor varied; vary it, or remove compared',
    },
  ];
}

/** Checks every combination before anything runs. The mistakes of all come in one InputError. */
export function planSweep(sweep: Sweep, plugins: Plugins, onPhase?: OnPhase): SweepPlan {
  checkShape(sweep);
  const choices = sweep.vary.reduce<Case[][]>(
    (partial, { cases }) => partial.flatMap((chosen) => cases.map((next) => [...chosen, next])),
    [[]],
  );
  const changesFor = (chosen: readonly Case[]): Change[] =>
    [...sweep.set, ...chosen.flatMap(({ changes }) => changes)].flatMap(({ text: given, place }) =>
      spelledOut(given, sweep.compared).map((text) => ({ text, place })),
    );
  const textsFor = (chosen: readonly Case[]): string[] => changesFor(chosen).map(({ text }) => text);
  const data = typeof sweep.scenario === 'string' ? readDocument(sweep.scenario).data : sweep.scenario.data;
  const foreign = new ForeignParams(data, [...BUILT_IN_PROTOCOLS, ...plugins.protocols], choices.map(textsFor));

  const combinations: Combination[] = [];
  const warnings = reviewCompared(sweep);
  const faults: InputError[] = [];
  const files = new Map<string, Uint8Array>();
  for (const [index, chosen] of choices.entries()) {
    onPhase?.(() => ({
      fraction: index / choices.length,
      text: `checking ${withCommas(choices.length)} combinations`,
    }));
    try {
      const { scenario, removals } = loadSwapped(textsFor(chosen), foreign, (more) =>
        load(sweep, [...changesFor(chosen), ...more.map((text) => ({ text, place: {} }))], plugins),
      );
      const values = Object.fromEntries(chosen.map(({ label }, at) => [sweep.vary[at].name, label]));
      combinations.push({ values, set: [...textsFor(chosen), ...removals], ...identify(scenario.bundle, files) });
      warnings.push(...scenario.warnings);
      checkShownLinks(sweep, scenario);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (faults.push(error) === MOST_FAULTY_COMBINATIONS) break;
    }
  }
  if (faults.length > 0) throw new InputError(distinct(faults.flatMap(({ problems }) => problems)));

  const runs = combinations.flatMap((combination, index) =>
    Array.from({ length: sweep.seeds }, (_, step) => ({
      number: index * sweep.seeds + step + 1,
      combination,
      seed: (combination.bundle.resolved.seed as number) + step,
    })),
  );
  return { sweep, plugins, combinations, runs, warnings: distinct(warnings) };
}

export function describeRun({ number, combination, seed }: PlannedRun): string {
  const values = Object.entries(combination.values).map(([name, value]) => `${name}=${value}`);
  return `run ${number} (${[...values, `seed ${seed}`].join(', ')})`;
}
