import { dequal } from 'dequal';
import type { AnyProtocol } from '../core/protocol.ts';
import { isPlainObject } from '../core/value.ts';
import { applyChange } from './input/apply-change.ts';
import { valueAt } from './input/value-at.ts';

/** A parameter of a session that is meant for another protocol than the one that it now runs. */
export interface ForeignParam {
  readonly path: string;
  readonly protocol: AnyProtocol;
}

interface SessionParam extends ForeignParam {
  /** The session's. */
  readonly index: number;
  readonly key: string;
  readonly value: unknown;
}

/** Whether the protocol has such a parameter, for this kind of value. A value out of range is still its own. */
function takes(protocol: AnyProtocol, key: string, value: unknown): boolean {
  const { shape } = protocol.params as { shape?: Record<string, AnyProtocol['params']> };
  if (shape === undefined) return true;
  if (!Object.hasOwn(shape, key)) return false;
  const issues = shape[key].safeParse(value).error?.issues ?? [];
  return !issues.some(({ code, path }) => path.length === 0 && (code === 'invalid_type' || code === 'invalid_union'));
}

function sessionsOf(scenario: unknown): unknown[] {
  const sessions = valueAt(scenario, ['sessions']);
  return Array.isArray(sessions) ? sessions : [];
}

/**
 * Finds the parameters to leave out when a change swaps a session's protocol. One that none of the compared
 * protocols takes is a mistake, and stays to be refused.
 */
export class ForeignParams {
  /** For each session, the protocols that the scenario or any of the cases give it. */
  private readonly compared: Set<AnyProtocol>[] = [];

  constructor(
    private readonly scenario: unknown,
    private readonly protocols: readonly AnyProtocol[],
    cases: readonly (readonly string[])[],
  ) {
    for (const changes of [[], ...cases]) {
      for (const [index, session] of this.sessionsAfter(changes).entries()) {
        const protocol = this.protocolOf(session);
        if (protocol) (this.compared[index] ??= new Set()).add(protocol);
      }
    }
  }

  /** Those that the session's protocol does not take, and another of the compared does. */
  after(changes: readonly string[]): ForeignParam[] {
    return this.paramsAfter(changes).filter(
      ({ index, key, value, protocol }) =>
        !takes(protocol, key, value) && [...(this.compared[index] ?? [])].some((other) => takes(other, key, value)),
    );
  }

  /** Those that the protocol takes by name, but that the scenario wrote for the one that it replaces. */
  inheritedAfter(changes: readonly string[]): ForeignParam[] {
    const written = this.paramsAfter([]);
    return this.paramsAfter(changes).filter(
      ({ path, key, value, protocol }) =>
        takes(protocol, key, value) &&
        written.some((old) => old.path === path && old.protocol !== protocol && dequal(old.value, value)),
    );
  }

  private paramsAfter(changes: readonly string[]): SessionParam[] {
    return this.sessionsAfter(changes).flatMap((session, index) => {
      const protocol = this.protocolOf(session);
      const params = valueAt(session, ['params']);
      if (!protocol || !isPlainObject(params)) return [];
      return Object.entries(params).map(([key, value]) => {
        return { index, key, value, protocol, path: `sessions.${index}.params.${key}` };
      });
    });
  }

  private sessionsAfter(changes: readonly string[]): unknown[] {
    try {
      return sessionsOf(changes.reduce((data, change) => applyChange(data, change).data, this.scenario));
    } catch {
      // Loading the scenario reports it.
      return [];
    }
  }

  private protocolOf(session: unknown): AnyProtocol | undefined {
    const name = String(valueAt(session, ['protocol']))
      .trim()
      .toLowerCase();
    return this.protocols.find((protocol) => protocol.name === name);
  }
}
