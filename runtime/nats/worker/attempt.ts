import type { Logger } from 'pino';
import { messageOf, RunError } from '../../../core/errors.ts';
import { openBundle } from '../../../scenario/load-scenario.ts';
import { countWorkers } from '../../../scenario/placement/shards.ts';
import { failureText } from '../../plugins/failure.ts';
import type { Plugins } from '../../plugins/plugins.ts';
import { FIRST_ORDERS, type Orders } from '../../spread/control-data.ts';
import { decodeValue } from '../../wire/value-codec.ts';
import { Channel, CONDUCTOR, nameAt } from '../bus/addresses.ts';
import type { Bus } from '../bus/bus.ts';
import type { NatsAssignment } from '../bus/notes.ts';
import type { BusSession } from '../bus/bus-session.ts';
import { NatsShard } from './nats-shard.ts';

const HEARTBEAT_MILLISECONDS = 100;
const SLOWEST_HEARTBEAT_MILLISECONDS = 1000;
/** Beyond this many workers, each beats more slowly. */
const WORKERS_AT_FULL_RATE = 16;
const LONGEST_FAILURE = 1000;

interface AttemptSettings {
  /** Gives the plug-ins as no attempt has used them. */
  prepare(): Promise<Plugins>;
  readonly log: Logger;
  /** Its reason names the signal that asks the worker to end. */
  readonly signal: AbortSignal;
}

/** A worker's part in one attempt at a run, from its welcome on. All that it builds goes with it. */
export class Attempt {
  failure: string | undefined = undefined;
  readonly session: BusSession;
  private natsShard: NatsShard | undefined = undefined;
  private orders = FIRST_ORDERS;
  private serial = 0;
  private sinceStatus = 0;
  private heartbeat = HEARTBEAT_MILLISECONDS;
  private ended = false;

  constructor(
    private readonly bus: Bus,
    session: number,
    private readonly settings: AttemptSettings,
  ) {
    this.session = bus.beginSession(session);
    this.build().catch((error) => this.fail(error));
  }

  follow(orders: Orders): void {
    if (orders.serial <= this.orders.serial) return;
    this.orders = orders;
    this.natsShard?.shard.follow(orders);
    this.report();
  }

  tick(milliseconds: number): void {
    if ((this.sinceStatus += milliseconds) >= this.heartbeat) this.report();
  }

  /** Stops its work, and tells the conductor why from now on. */
  fail(error: unknown): void {
    this.settings.log.debug({ err: error }, 'failed');
    this.failure ??= describeFailure(this.bus.address, error).slice(0, LONGEST_FAILURE);
    // A server that has refused a subscription would refuse it again, and the report with it.
    this.session.end();
    this.natsShard?.shard.stop();
    this.report();
  }

  end(): void {
    this.ended = true;
    this.natsShard?.shard.stop();
    this.bus.endSession();
  }

  private async build(): Promise<void> {
    const { bus, session } = this;
    const { prepare, log } = this.settings;
    const assignment = decodeValue(await session.messages.fetch(CONDUCTOR, Channel.assignment, 0)) as NatsAssignment;
    if (assignment.large) await bus.addHeartbeatThread(session.subjectOf(CONDUCTOR));
    const { protocols } = await prepare();
    if (this.ended) return;
    const network = openBundle(assignment.bundle, protocols);
    const crowding = Math.max(1, countWorkers(assignment.workerCounts) / WORKERS_AT_FULL_RATE);
    this.heartbeat = Math.min(SLOWEST_HEARTBEAT_MILLISECONDS, HEARTBEAT_MILLISECONDS * crowding);
    const natsShard = (this.natsShard = new NatsShard(network, assignment, session, () => this.report()));
    const { shard, neighbours } = natsShard;
    log.info({ scenario: network.name, actors: shard.actors, neighbours }, 'ready');
    shard.follow(this.orders);
    this.report();
    await natsShard.run();
  }

  private report(): void {
    if (this.ended) return;
    const { bus, session, natsShard, failure } = this;
    const { signal } = this.settings;
    this.sinceStatus = 0;
    const status = {
      type: 'status',
      serial: ++this.serial,
      progress: natsShard?.progress,
      failure,
      signal: signal.aborted ? String(signal.reason) : undefined,
    } as const;
    bus.tell(session.subjectOf(CONDUCTOR), status, session.id);
  }
}

export function describeFailure(address: number, error: unknown): string {
  return error instanceof RunError ? failureText(error) : `${nameAt(address)}: ${messageOf(error)}`;
}
