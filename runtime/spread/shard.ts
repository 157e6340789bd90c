import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Command, Observation } from '../../core/actor.ts';
import { closingTime } from '../../core/loss-notice.ts';
import type { Network } from '../../core/network.ts';
import type { Records } from '../../core/records.ts';
import { MILLISECOND, type Time } from '../../core/time.ts';
import { Pacer, TURN_MILLISECONDS } from '../pacer.ts';
import { ActorSet } from '../../engine/actor-set.ts';
import type { Carrier } from './carrier.ts';
import { Exchange } from './exchange.ts';
import { Mesh } from './mesh.ts';
import { type Assignment, FIRST_ORDERS, type Orders, type Progress } from './control-data.ts';

/** A paced shard with nothing to do still moves its time on this often, for those who watch. */
const LONGEST_REST_MILLISECONDS = 50;
const BORDER = 0;
const INTERIOR = 1;

/** A shard's line to its conductor. */
export interface ShardOwner {
  observe(observation: Observation): void;
  /** Set while observations are made faster than the conductor takes them. */
  readonly congested: boolean;
  readonly drained: boolean;
  /** Tells the conductor the shard's progress. */
  report(): void;
}

/**
 * One worker's actors, whichever kinds they are, and their part in the rounds. In each round it runs its border, sends
 * its neighbours a batch, runs its interior and takes their batches. A shard of shapers alone takes its neighbours'
 * offers first, then settles the round's departures, and answers with the deliveries.
 */
export class Shard {
  readonly actors: number;
  readonly neighbours: readonly number[];
  private readonly exchange: Exchange;
  private now: Time = 0;
  private roundEnd: Time = 0;
  private orders = FIRST_ORDERS;
  private readonly end: Time;
  private readonly mesh: Mesh;
  private readonly actorSet: ActorSet;
  private readonly hasNodes: boolean;
  private readonly pacer = new Pacer(Infinity, true);
  /** What has been heard of pending events; the last entry holds for the whole network. */
  private quiet: Time[];
  /** The times until which this shard has said that it is idle, while others may yet act on that. */
  private readonly guarantees: Time[] = [];
  private readonly inputs: Command[] = [];
  private turnEnds = 0;
  private onWake: (() => void) | undefined = undefined;
  private stopped = false;

  constructor(
    private readonly network: Network,
    { placement, taps, paced }: Omit<Assignment, 'bundle'>,
    worker: number,
    carrier: Carrier,
    private readonly owner: ShardOwner,
  ) {
    this.end = closingTime(network);
    this.mesh = new Mesh(network, placement, paced);
    this.neighbours = this.mesh.neighboursOf(worker);
    this.exchange = new Exchange(network, placement, this.neighbours, carrier);
    const layout = { ...this.mesh.layoutOf(worker), beyond: this.exchange };
    const nodes = layout.blocks.flat().length;
    this.hasNodes = nodes > 0;
    this.actors = nodes + layout.links.length;
    this.actorSet = new ActorSet(network, layout, taps, (observation) => owner.observe(observation));
    if (paced) this.actorSet.keepInStep();
    this.quiet = Array.from({ length: this.mesh.reach }, () => 0);
  }

  get progress(): Progress {
    return {
      now: this.now,
      horizon: Math.max(this.roundEnd, this.actorSet.horizon),
      lagSeconds: this.pacer.lagSeconds,
      obeying: this.orders.serial,
      drained: this.owner.drained,
    };
  }

  follow(orders: Orders): void {
    const { pacer } = this;
    const { paused } = orders;
    const speed = orders.speed ?? Infinity;
    this.orders = orders;
    if (speed !== Infinity || (paused && this.roundEnd > 0)) this.actorSet.keepInStep();
    if (paused !== pacer.paused || speed !== pacer.speed) pacer.restart(this.now, { paused, speed });
    this.wake();
  }

  command(command: Command): void {
    if (command.type === 'watch') this.actorSet.obey(command, this.now);
    else this.inputs.push(command);
    this.wake();
  }

  /** Call when the owner's congestion may have eased. */
  wake(): void {
    this.onWake?.();
  }

  reportIfAwaited(): void {
    if (this.pacer.paused || this.now === this.end) this.owner.report();
  }

  record(): Records {
    this.actorSet.keepInStep();
    return this.actorSet.record(this.now);
  }

  /** Ends its work at the next turn of the event loop. `run` may then never settle. */
  stop(): void {
    this.stopped = true;
  }

  /** Resolves at the end of the scenario. */
  async run(): Promise<void> {
    const { owner, pacer, hasNodes } = this;
    for (let round = 0; this.now < this.end && !this.stopped; round++) {
      while (owner.congested || (hasNodes && pacer.paused && this.now >= this.orders.meetAt)) await this.rest();
      await (hasNodes ? this.runNodes(round) : this.runShapers(round));
      if (performance.now() > this.turnEnds) await this.takeTurn();
    }
  }

  private async runNodes(round: number): Promise<void> {
    const { exchange, actorSet, mesh } = this;
    const heard = this.quiet;
    this.now = Math.min(this.end, Math.max(this.now, this.windowStart(heard[heard.length - 1])));
    this.roundEnd = Math.min(this.end, this.now + mesh.span);
    if (this.guarantees.length === heard.length) this.guarantees.shift();

    while (!this.advanceBorder()) await (this.now < this.limit() ? this.takeTurn() : this.rest(this.timeToWait()));
    this.quiet = [Math.min(this.guarantee(), exchange.firstDelivery), ...heard.slice(0, -1)];
    exchange.send(round, this.roundEnd, this.quiet);
    // A carrier may write only when the code that called it has given way.
    await undefined;
    while (actorSet.run(INTERIOR, this.roundEnd, this.turnEnds) < this.roundEnd) await this.takeTurn();
    this.endRound();
    for (const neighbour of this.neighbours) await this.take(neighbour, round);
  }

  private async runShapers(round: number): Promise<void> {
    const { exchange, actorSet, quiet } = this;
    quiet.fill(Infinity);
    // A shaper that several nodes feed sorts their offers itself, so one neighbour's need not wait for another's.
    const ends = await Promise.all(this.neighbours.map((neighbour) => this.take(neighbour, round)));
    this.roundEnd = ends[0];
    actorSet.run(BORDER, this.roundEnd, Infinity);
    quiet[0] = Math.min(quiet[0], exchange.firstDelivery, actorSet.nextWindowStart);
    exchange.send(round, this.roundEnd, quiet);
    this.endRound();
  }

  private endRound(): void {
    this.now = this.roundEnd;
    this.reportIfAwaited();
  }

  /** Hands a neighbour's batch to the actors, and gives the end of its round. */
  private async take(neighbour: number, round: number): Promise<Time> {
    const { actorSet, hasNodes } = this;
    const { handovers, until, quiet } = await this.exchange.receive(neighbour, round);
    for (const handover of handovers) {
      const { time, packet, count } = handover;
      for (let index = 0; index < count; index++) {
        if (hasNodes) actorSet.deliver(time, handover.link(index), packet);
        else actorSet.links.offer(time, handover.link(index), packet);
      }
    }
    for (let index = 0; index < quiet.length; index++) this.quiet[index] = Math.min(this.quiet[index], quiet[index]);
    return until;
  }

  /** A paused shard hurries to the end of its round, where all can meet. So does one that has only notices left. */
  private limit(): Time {
    const { paused, allowed } = this.pacer;
    const hurries = paused || allowed >= Math.min(this.roundEnd, this.network.duration);
    return hurries ? this.roundEnd : this.windowStart(allowed);
  }

  /** Runs for one turn, and says whether the border has reached the end of the round. */
  private advanceBorder(): boolean {
    const { actorSet, pacer } = this;
    const limit = this.limit();
    const reached = actorSet.run(BORDER, limit, this.turnEnds);
    // Input from outside may come at any moment of a paced run, and must find all nodes at one time.
    const inStep = pacer.paced || reached < this.roundEnd;
    if (inStep) this.now = Math.max(this.now, actorSet.run(INTERIOR, reached, this.turnEnds));
    if (inStep && this.inputs.length > 0 && this.guarantees.every((guarantee) => guarantee <= this.now)) {
      for (const input of this.inputs.splice(0)) actorSet.obey(input, Math.max(this.now, reached));
    }
    pacer.noteProgress(this.now);
    return reached === this.roundEnd;
  }

  /** In milliseconds: until the wall clock allows the next window that has events, or the end of the round. */
  private timeToWait(): number {
    const { pacer } = this;
    const due = Math.min(this.roundEnd, this.actorSet.nextWindowStart + this.mesh.width);
    const wait = Math.ceil((due - pacer.allowed) / pacer.speed / MILLISECOND);
    return Math.min(LONGEST_REST_MILLISECONDS, Math.max(1, wait));
  }

  /** A paced shard guarantees no further than the wall clock, since input from outside may come at any moment. */
  private guarantee(): Time {
    const idleUntil = Math.min(this.actorSet.nextWindowStart, this.windowStart(this.pacer.allowed));
    const guarantee = this.inputs.length > 0 ? this.now : idleUntil;
    this.guarantees.push(guarantee);
    return guarantee;
  }

  private async takeTurn(): Promise<void> {
    await nextTurn();
    if (this.stopped) await this.rest();
    this.turnEnds = performance.now() + TURN_MILLISECONDS;
  }

  /** Until there are new orders or commands, the congestion has eased or `milliseconds` have passed. */
  private rest(milliseconds?: number): Promise<void> {
    return new Promise((resolve) => {
      this.onWake = () => void (this.stopped || resolve());
      if (milliseconds !== undefined) setTimeout(this.onWake, milliseconds);
    });
  }

  private windowStart(time: Time): Time {
    return Math.floor(time / this.mesh.width) * this.mesh.width;
  }
}
