import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Command } from '../../../core/actor.ts';
import { closingTime } from '../../../core/loss-notice.ts';
import { Scheduler } from '../../../core/scheduler.ts';
import { MILLISECOND, type Time } from '../../../core/time.ts';
import { NodeStage } from '../../node-stage.ts';
import { PACED_WINDOW, Pacer, WIDEST_WINDOW } from '../../pacer.ts';
import type { Orders, Progress, ShardRecords } from '../bus/messages.ts';
import { readBatch } from '../wire/batch.ts';
import { OfferBatches } from './offer-batches.ts';
import type { Shard, ShardContext } from './shard.ts';

/** How long a round of many windows may keep the heartbeat waiting. */
const TURN_MILLISECONDS = 50;
/** A paced shard with nothing to do still moves its time on this often, for those who watch. */
const LONGEST_REST_MILLISECONDS = 50;

/**
 * A shard of senders, receivers or routers. In each round it runs its nodes for one lookahead, sends
 * their offers to its shapers and waits for the deliveries. All workers give a round the same span.
 */
export class NodeShard implements Shard {
  private now: Time = 0;
  private horizon: Time = 0;
  private meetAt: Time = 0;
  private readonly end: Time;
  /** The lookahead, in whole windows. */
  private readonly span: Time;
  private readonly shapers: readonly number[];
  private readonly scheduler: Scheduler;
  private readonly offers: OfferBatches;
  private readonly stage: NodeStage;
  private readonly pacer = new Pacer(Infinity, true);
  /** What the shapers last said of pending events; the last entry holds for the whole network. */
  private quiet: Time[];
  /** The times until which this shard has said that it is idle, while others may yet act on that. */
  private readonly pledges: Time[] = [];
  private readonly inputs: Command[] = [];

  constructor(private readonly context: ShardContext) {
    const { network, assignment, mesh, bus, observe } = context;
    this.end = closingTime(network);
    const lookahead = Math.min(network.lookahead, network.duration);
    const windows = Math.ceil(lookahead / (assignment.paced ? PACED_WINDOW : WIDEST_WINDOW));
    this.scheduler = new Scheduler(network, Math.floor(lookahead / windows));
    this.span = windows * this.scheduler.width;
    this.shapers = mesh.neighboursOf(bus.address);
    this.quiet = Array.from({ length: mesh.reach }, () => 0);
    this.offers = new OfferBatches(mesh, bus);
    const nodes = mesh.actorsOf(bus.address);
    this.stage = new NodeStage(network, nodes, this.scheduler, this.offers, assignment.taps, observe);
  }

  get progress(): Progress {
    return { now: this.now, horizon: this.horizon, lagSeconds: this.pacer.lagSeconds };
  }

  follow({ paused, speed, meetAt }: Orders): void {
    const { pacer } = this;
    this.meetAt = meetAt;
    if (paused !== pacer.paused || (speed ?? Infinity) !== pacer.speed) {
      pacer.restart(this.now, { paused, speed: speed ?? Infinity });
    }
  }

  command(command: Command): void {
    if (command.type === 'watch') this.stage.obey(command, this.now);
    else this.inputs.push(command);
  }

  record(): ShardRecords {
    const time = Math.min(this.now, this.context.network.duration);
    return { time, nodes: this.stage.record(time), links: [] };
  }

  async run(): Promise<void> {
    const { context, pacer } = this;
    const { bus } = context;
    for (let round = 0; this.now < this.end; round++) {
      while (context.congested || (pacer.paused && this.now >= this.meetAt)) await context.rest();
      this.beginRound();
      while (!this.advance()) await (this.now < this.limit() ? nextTurn() : context.rest(this.millisecondsToWait()));
      this.offers.send(round, this.horizon, [this.pledge(), ...this.quiet.slice(0, -1)]);
      context.roundEnded();

      this.quiet.fill(Infinity);
      for (const shaper of this.shapers) this.takeDeliveries(await bus.post.receive(shaper, bus.address, round));
    }
  }

  private beginRound(): void {
    const duration = this.end;
    this.now = Math.min(duration, Math.max(this.now, this.windowStart(this.quiet[this.quiet.length - 1])));
    this.horizon = Math.min(duration, this.now + this.span);
    if (this.pledges.length === this.quiet.length) this.pledges.shift();
  }

  /** A paused shard hurries to the end of its round, where all can meet. */
  private limit(): Time {
    const { paused, allowed } = this.pacer;
    return paused || allowed >= this.horizon ? this.horizon : this.windowStart(allowed);
  }

  /** Runs for one turn, and says whether the round is done. */
  private advance(): boolean {
    const { scheduler } = this;
    const limit = this.limit();
    const turnEnds = performance.now() + TURN_MILLISECONDS;
    while (this.now < limit) {
      const target = Math.min(limit, scheduler.nextWindowStart + scheduler.width);
      scheduler.runUntil(target);
      this.now = target;
      if (target < limit && performance.now() > turnEnds) break;
    }
    if (this.inputs.length > 0 && this.pledges.every((pledge) => pledge <= this.now)) {
      for (const input of this.inputs.splice(0)) this.stage.obey(input, this.now);
    }
    this.pacer.noteProgress(this.now);
    return this.now === this.horizon;
  }

  /** Until the wall clock allows the next window that has events, or the end of the round. */
  private millisecondsToWait(): number {
    const { scheduler, pacer } = this;
    const due = Math.min(this.horizon, scheduler.nextWindowStart + scheduler.width);
    return Math.min(
      LONGEST_REST_MILLISECONDS,
      Math.max(1, Math.ceil((due - pacer.allowed) / pacer.speed / MILLISECOND)),
    );
  }

  /** A paced shard pledges no further than the wall clock, since input from outside may come at any moment. */
  private pledge(): Time {
    const idleUntil = Math.min(this.scheduler.nextWindowStart, this.windowStart(this.pacer.allowed));
    const pledge = this.inputs.length > 0 ? this.now : idleUntil;
    this.pledges.push(pledge);
    return pledge;
  }

  private takeDeliveries(parcel: Uint8Array): void {
    const { scheduler, quiet } = this;
    const batch = readBatch(parcel);
    for (const handover of batch.handovers) {
      const { time, packet, count } = handover;
      for (let index = 0; index < count; index++) scheduler.deliver(time, handover.link(index), packet);
    }
    for (let index = 0; index < quiet.length; index++) quiet[index] = Math.min(quiet[index], batch.quiet[index]);
  }

  private windowStart(time: Time): Time {
    return Math.floor(time / this.scheduler.width) * this.scheduler.width;
  }
}
