import { RunError } from '../../../core/errors.ts';
import manifest from '../../../package.json' with { type: 'json' };
import { formatShards, type Lineup } from '../../../scenario/placement/shards.ts';
import type { Progress } from '../../spread/terms.ts';
import { nameAt, workerAddresses } from '../bus/addresses.ts';
import type { Hello, Status } from '../bus/messages.ts';
import { WORKER_SILENCE_SECONDS } from '../patience.ts';

const MOST_NAMED = 8;

interface Member {
  readonly hello: Hello;
  status: Status | undefined;
  /** In milliseconds. */
  silence: number;
}

/** The workers that a run needs, and what the conductor last heard from each. */
export class Roster {
  readonly addresses: readonly number[];
  private readonly members = new Map<number, Member>();

  constructor(
    private readonly lineup: Lineup,
    private readonly plugins: string,
  ) {
    this.addresses = workerAddresses(lineup);
  }

  get missing(): number[] {
    return this.addresses.filter((address) => !this.members.has(address));
  }

  get ready(): boolean {
    return this.addresses.every((address) => this.members.get(address)?.status?.progress !== undefined);
  }

  /** The workers that have actors. */
  get active(): number[] {
    return this.addresses.filter((address) => this.members.get(address)?.status?.progress);
  }

  get progress(): Progress[] {
    return [...this.members.values()].flatMap(({ status }) => status?.progress ?? []);
  }

  /** Throws if the run cannot go on with this worker in it. */
  admit(address: number, hello: Hello): void {
    const name = `${nameAt(address)} (on ${hello.host})`;
    const known = this.members.get(address)?.hello;
    if (known?.instance === hello.instance) return;
    if (hello.release !== manifest.version) {
      throw new RunError(
        `${name} runs Layercast ${hello.release}, and the conductor ${manifest.version}; use one release`,
      );
    }
    if (!this.addresses.includes(address)) {
      throw new RunError(`${name} has no place in a run with ${formatShards(this.lineup)}; shards count from 0`);
    }
    if (known !== undefined) {
      throw new RunError(`${nameAt(address)} came twice, from ${known.host} and ${hello.host}; start each shard once`);
    }
    if (hello.plugins !== this.plugins) {
      const [its, ours] = [hello.plugins, this.plugins].map((digest) => digest || 'none');
      throw new RunError(
        `${name} has other plug-ins (${its}) than the conductor (${ours}); give both the same --plugin files`,
      );
    }
    this.members.set(address, { hello, status: undefined, silence: 0 });
  }

  /** False for a status that is stale, or from a stranger. */
  hear(address: number, status: Status): boolean {
    const member = this.members.get(address);
    if (member === undefined || status.serial <= (member.status?.serial ?? 0)) return false;
    member.status = status;
    member.silence = 0;
    return true;
  }

  /** Forgives a worker's silence so far. */
  excuse(address: number): void {
    const member = this.members.get(address);
    if (member !== undefined) member.silence = 0;
  }

  /** Counts time that has passed, and returns the workers that have been silent for too long. */
  age(milliseconds: number): number[] {
    const patience = WORKER_SILENCE_SECONDS * 1000;
    return [...this.members].filter(([, member]) => (member.silence += milliseconds) > patience).map(([at]) => at);
  }
}

export function listWorkers(addresses: readonly number[]): string {
  const more = addresses.length - MOST_NAMED;
  return addresses.slice(0, MOST_NAMED).map(nameAt).join(', ') + (more > 0 ? ` and ${more} more` : '');
}
