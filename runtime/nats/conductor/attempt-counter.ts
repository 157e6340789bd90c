import { RunError } from '../../../core/errors.ts';
import type { Restart } from '../../run-handle.ts';
import type { Loss } from './worker-registry.ts';

/** Counts a run's attempts. Workers that are lost together, as when a machine is drained, cost one between them. */
export class AttemptCounter {
  current = 1;
  /** Why the current attempt was needed. */
  reason: string | undefined = undefined;
  /** The places whose loss the current attempt has paid for. */
  private readonly vacated = new Set<number>();

  constructor(private readonly limit: number) {}

  /** `begun` says whether the current attempt has had all its workers. Undefined if no attempt is left. */
  after({ addresses, reason }: Loss, begun: boolean): Restart | undefined {
    if (begun || this.current === 1 || addresses.some((address) => this.vacated.has(address))) {
      if (this.current >= this.limit) return undefined;
      this.current++;
      this.vacated.clear();
    }
    for (const address of addresses) this.vacated.add(address);
    return this.restart(reason);
  }

  /** A worker knows of `made` attempts under earlier conductors. Undefined if that is no news. */
  inherit(made: number): Restart | undefined {
    if (!(made >= this.current)) return undefined;
    const reason = 'the conductor was lost and has been replaced';
    if (made >= this.limit) throw this.exhausted(reason, 'no attempt is left');
    this.current = made + 1;
    return this.restart(reason);
  }

  exhausted(reason: string, forOnlyAttempt?: string): RunError {
    const verdict = this.limit === 1 ? forOnlyAttempt : `that was the last of ${this.limit} attempts`;
    return new RunError(verdict === undefined ? reason : `${reason}; ${verdict}`);
  }

  private restart(reason: string): Restart {
    this.reason = reason;
    return { attempt: this.current, attempts: this.limit, reason };
  }
}
