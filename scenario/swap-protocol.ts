import { InputError, type Problem } from '../core/errors.ts';
import type { ForeignParam, ForeignParams } from './foreign-params.ts';
import type { Scenario } from './scenario.ts';

/** `protocol=…` stands for the protocol of each of these sessions. Other changes stay as they are. */
export function spelledOut(change: string, sessions: readonly string[] = ['0']): string[] {
  const [, value] = /^\s*protocol\s*=(.*)$/s.exec(change) ?? [];
  return value === undefined ? [change] : sessions.map((session) => `sessions.${session}.protocol=${value}`);
}

/** Loads a scenario without the parameters that are meant for another protocol than `changes` give a session. */
export function loadSwapped(
  changes: readonly string[],
  foreign: ForeignParams,
  load: (removals: readonly string[]) => Scenario,
): { scenario: Scenario; removals: string[] } {
  const without = (params: readonly ForeignParam[]): { scenario: Scenario; removals: string[] } => {
    const removals = params.map(({ path }) => `${path}=null`);
    const scenario = load(removals);
    const notes: Problem[] = params.map(({ path, protocol }) => ({
      message: `${protocol.name} runs without ${path}, which is another protocol's`,
    }));
    return { scenario: { ...scenario, warnings: [...notes, ...scenario.warnings] }, removals };
  };
  try {
    return without(foreign.after(changes));
  } catch (error) {
    // Two protocols can share a parameter's name, such as `layers`, and not the values that suit it.
    const inherited = foreign.inheritedAfter(changes);
    if (inherited.length === 0 || !(error instanceof InputError)) throw error;
    return without([...foreign.after(changes), ...inherited]);
  }
}
