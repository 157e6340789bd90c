import { InputError } from '../../core/errors.ts';
import { BUILT_IN_PROTOCOLS } from '../../protocols/registry.ts';
import { udp } from '../../protocols/udp/udp.ts';
import { toJson } from '../../results/json.ts';
import type { Plugins } from '../../runtime/plugins/plugins.ts';
import { suggest } from '../../scenario/suggest.ts';
import { stageStudy } from '../study/stage-study.ts';
import { type CollectionChoice, type CollectionKind, SweepCollection } from '../sweep/sweep-collection.ts';
import { planSweep } from '../sweep/sweep-plan.ts';
import { trialSweep } from './plan-trial.ts';
import { scorePage } from './score-page.ts';
import { scoreCsv } from './score-report.ts';
import { type Scoreboard, tallyMarks } from './scoreboard.ts';
import { TRIALS } from './trials.ts';

const NETWORKS = { usual: 10, quick: 3, most: 1000 };

const KIND: CollectionKind = {
  command: 'score',
  title: 'Scoreboard',
  record: 'score.json',
  tables: ['score.csv'],
  isSweep: (name) => TRIALS.some((trial) => trial.name === name),
};

interface Options extends CollectionChoice {
  readonly quick?: boolean;
  /** The first network's. */
  readonly seed?: number;
  readonly seeds?: number;
}

function contestantsOf(typed: readonly string[], plugins: Plugins): string[] {
  const known = [...BUILT_IN_PROTOCOLS, ...plugins.protocols];
  return [...new Set(typed.map((name) => name.trim().toLowerCase()))].map((name) => {
    const protocol = known.find((one) => one.name === name);
    if (protocol === undefined) {
      const advice = suggest(
        name,
        known.map((one) => one.name),
      );
      throw new InputError(`unknown protocol "${name}"; ${advice} (--plugin FILE loads your own)`);
    }
    if (protocol === udp)
      throw new InputError('udp only carries an outside program, so it cannot be scored; leave it out');
    const [lacking] = protocol.params.safeParse({}).error?.issues ?? [];
    if (lacking === undefined) return name;
    throw new InputError(
      `the trials run each protocol with its defaults, and ${name} has none for ${lacking.path.join('.')}; give it one, or leave ${name} out`,
    );
  });
}

/** Some protocols in all the trials, in one folder. */
export class Contest {
  readonly collection: SweepCollection;
  private readonly protocols: readonly string[];
  private readonly seeds: readonly number[];

  constructor(typed: readonly string[], plugins: Plugins, options: Options) {
    const { quick, seed = 1, seeds = quick ? NETWORKS.quick : NETWORKS.usual } = options;
    if (seeds > NETWORKS.most) throw new InputError(`--seeds takes ${NETWORKS.most} networks at most; give fewer`);
    this.protocols = contestantsOf(typed, plugins);
    this.seeds = Array.from({ length: seeds }, (_, step) => seed + step);
    const plans = TRIALS.map((trial) =>
      planSweep(trialSweep(trial, this.protocols, this.seeds), plugins, options.onPhase),
    );
    const words = [
      ...this.protocols,
      ...(seed === 1 ? [] : ['--seed', seed]),
      ...(seeds === NETWORKS.usual ? [] : seeds === NETWORKS.quick ? ['--quick'] : ['--seeds', seeds]),
    ];
    this.collection = new SweepCollection(KIND, words, new Map(plans.map((plan) => [plan.sweep.name, plan])), options);
  }

  /** Marks the runs that are done, and writes everything. */
  conclude(): Scoreboard {
    const { collection, protocols, seeds } = this;
    const runs = collection.sweeps.map(
      (state, index) => [TRIALS[index], Array.from(state.finished(), ([, run]) => run)] as const,
    );
    const { command, isDone: complete } = collection;
    const board: Scoreboard = { version: 1, command, complete, seeds, ...tallyMarks(protocols, seeds, new Map(runs)) };
    const page = scorePage(board, collection);
    collection.write((stage) => {
      stage.write('score.csv', scoreCsv(board));
      stageStudy(stage, page);
      stage.write(KIND.record, toJson(board));
    });
    return board;
  }
}
