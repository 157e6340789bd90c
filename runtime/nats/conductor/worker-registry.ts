import { RunError } from '../../../core/errors.ts';
import manifest from '../../../package.json' with { type: 'json' };
import { formatShards, type WorkerCounts } from '../../../scenario/placement/shards.ts';
import type { Progress } from '../../spread/control-data.ts';
import { nameAt, workerAddresses } from '../bus/addresses.ts';
import type { Hello, Status } from '../bus/notes.ts';
import { OfSilence } from '../timeouts.ts';

const MOST_NAMED = 8;
/** A worker that comes out of a long step may speak a few times before it notices that it has been told to end. */
const MOST_LATE_MESSAGES = 4;

interface Member {
  readonly hello: Hello;
  status: Status | undefined;
  /** In seconds. */
  silence: number;
  /** Another process that asks for this place, for how many seconds it has, and how often the holder has spoken since. */
  claim?: { readonly host: string; age: number; words: number };
}

export interface Loss {
  readonly addresses: readonly number[];
  readonly reason: string;
}

/** The workers that a session needs, and what the conductor last heard from each. */
export class WorkerRegistry {
  readonly addresses: readonly number[];
  private readonly members = new Map<number, Member>();

  constructor(
    private readonly workerCounts: WorkerCounts,
    private readonly plugins: string,
    private readonly silenceSeconds: number,
    /** The processes that were taken for lost, in any session. One that returns is a spare, not a duplicate. */
    private readonly givenUp: Set<string>,
  ) {
    this.addresses = workerAddresses(workerCounts);
  }

  get full(): boolean {
    return this.members.size === this.addresses.length;
  }

  get missing(): number[] {
    return this.addresses.filter((address) => !this.members.has(address));
  }

  get ready(): boolean {
    return (
      this.full && [...this.members.values()].every(({ status, claim }) => status?.progress !== undefined && !claim)
    );
  }

  /** The workers that have actors. */
  get active(): number[] {
    return this.addresses.filter((address) => this.members.get(address)?.status?.progress);
  }

  get progress(): Progress[] {
    return [...this.members.values()].flatMap(({ status }) => status?.progress ?? []);
  }

  /** False if another process holds the place. Throws if the run cannot go on with this worker in it. */
  admit(address: number, hello: Hello): boolean {
    const name = `${nameAt(address)} (on ${hello.host})`;
    const holder = this.members.get(address);
    if (holder?.hello.instance === hello.instance) return true;
    if (hello.release !== manifest.version) {
      throw new RunError(
        `${name} runs Layercast ${hello.release}, and the conductor ${manifest.version}; use one release`,
      );
    }
    if (!this.addresses.includes(address)) {
      throw new RunError(`${name} has no place in a run with ${formatShards(this.workerCounts)}; shards count from 0`);
    }
    if (holder !== undefined) {
      const isSpare = [hello, holder.hello].some(({ instance }) => this.givenUp.has(instance));
      if (!isSpare) holder.claim ??= { host: hello.host, age: 0, words: 0 };
      return false;
    }
    if (hello.plugins !== this.plugins) {
      const [its, ours] = [hello.plugins, this.plugins].map((digest) => digest || 'none');
      throw new RunError(
        `${name} has other plug-ins (${its}) than the conductor (${ours}); give both the same --plugin files`,
      );
    }
    this.members.set(address, { hello, status: undefined, silence: 0 });
    return true;
  }

  /** False for a status that is stale, or from an unknown worker. Throws if it shows that a shard has come twice. */
  hear(address: number, status: Status): boolean {
    const member = this.members.get(address);
    if (member === undefined || status.serial <= (member.status?.serial ?? 0)) return false;
    member.status = status;
    member.silence = 0;
    if (
      member.claim &&
      status.signal === undefined &&
      ++member.claim.words > MOST_LATE_MESSAGES &&
      this.isClaimed(member)
    ) {
      const hosts = `${member.hello.host} and ${member.claim.host}`;
      throw new RunError(`${nameAt(address)} came twice, from ${hosts}; start each shard once`);
    }
    return true;
  }

  /** Forgives a worker's silence so far. */
  excuse(address: number, instance: string): void {
    const member = this.members.get(address);
    if (member?.hello.instance === instance) member.silence = 0;
  }

  age(seconds: number): void {
    for (const member of this.members.values()) {
      member.silence += seconds;
      if (member.claim) member.claim.age += seconds;
    }
  }

  /** The workers that are taken for lost. Unless the bus is `steady`, only those whose replacement has come. */
  findLoss(steady: boolean): Loss | undefined {
    const { silenceSeconds } = this;
    const replaced = this.giveUp((one) => this.isClaimed(one) && one.silence > OfSilence.replaced * silenceSeconds);
    if (replaced.length > 0) {
      return { addresses: replaced, reason: `${listWorkers(replaced)} fell silent, and a replacement came` };
    }
    const silent = this.giveUp(({ silence }) => steady && silence > silenceSeconds);
    if (silent.length === 0) return undefined;
    const causes = 'killed, stuck or cut off from NATS';
    return { addresses: silent, reason: `no word from ${listWorkers(silent)} for ${silenceSeconds} s: ${causes}` };
  }

  private isClaimed({ claim }: Member): boolean {
    return claim !== undefined && claim.age > OfSilence.lateMessages * this.silenceSeconds;
  }

  private giveUp(isLost: (member: Member) => boolean): number[] {
    const lost = [...this.members].filter(([, member]) => isLost(member));
    for (const [, { hello }] of lost) this.givenUp.add(hello.instance);
    return lost.map(([address]) => address);
  }
}

export function listWorkers(addresses: readonly number[]): string {
  const more = addresses.length - MOST_NAMED;
  return addresses.slice(0, MOST_NAMED).map(nameAt).join(', ') + (more > 0 ? ` and ${more} more` : '');
}
