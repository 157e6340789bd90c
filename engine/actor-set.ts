import type { Command, Inlet, NodeActor, Observation, Outlet } from '../core/actor.ts';
import type { Agenda } from '../core/agenda.ts';
import type { Clock } from '../core/clock.ts';
import { actorFailure } from '../core/errors.ts';
import { leafLinks, type LinkSpec, type Network } from '../core/network.ts';
import type { WirePacket } from '../core/packet.ts';
import type { LinkRecord, Records } from '../core/records.ts';
import { Scheduler } from '../core/scheduler.ts';
import type { Time } from '../core/time.ts';
import { HostActor } from '../services/host/host-actor.ts';
import { Audiences } from '../services/receiver/audience.ts';
import { Router } from '../services/router/router.ts';
import { ShaperSet } from './shaper-set.ts';
import type { Taps } from './taps.ts';

/** Packets and timers between two looks at the wall clock. */
const STRIDE = 2000;

/** Which actors a set has. */
export interface ActorLayout {
  /** Sets of nodes that each have a scheduler, and so can be run one after the other. */
  readonly blocks: readonly (readonly number[])[];
  /** Every link that its nodes feed, or else none of those. Links without their nodes run with the first block. */
  readonly links: readonly number[];
  /** Of a scheduler's window. */
  readonly width: Time;
  /** Takes the offers for links, and the deliveries for nodes, that are not in this set. */
  readonly beyond?: Inlet & Outlet;
}

/** The actors that one thread runs: all of a network's, or one worker's. */
export class ActorSet implements Inlet {
  readonly links: ShaperSet;
  private readonly schedulers: readonly Scheduler[];
  /** By node. */
  private readonly schedulerOf: (Scheduler | undefined)[];
  private readonly nodes = new Map<number, { actor: NodeActor; clock: Clock }>();

  constructor(
    private readonly network: Network,
    { blocks, links, width, beyond }: ActorLayout,
    taps: Taps,
    observe: (observation: Observation) => void,
  ) {
    const schedulerOf = (this.schedulerOf = network.nodes.map((): Scheduler | undefined => undefined));
    this.schedulers = blocks.map((block) => new Scheduler(network, width, block));
    blocks.forEach((block, index) => block.forEach((node) => (schedulerOf[node] = this.schedulers[index])));
    const inletOf = ({ to }: LinkSpec): Inlet => schedulerOf[to] ?? (beyond as Inlet);
    const agendaOf = ({ from }: LinkSpec): Agenda => (schedulerOf[from] ?? this.schedulers[0]).agenda;
    this.links = new ShaperSet(network, links, inletOf, agendaOf, taps, observe);

    const outlet = links.length === 0 && beyond ? beyond : this.links;
    const audiences = new Audiences();
    const feeding = leafLinks(network);
    for (const id of blocks.flat()) {
      const spec = network.nodes[id];
      const feederIsHere = feeding[id] >= 0 && schedulerOf[network.links[feeding[id]].from] === schedulerOf[id];
      schedulerOf[id]?.add(feederIsHere && outlet === this.links, (clock) => {
        const context = { clock, outlet, inspected: taps.inspect?.includes(id) ?? false, observe };
        const actor =
          spec.role === 'router'
            ? new Router(network, spec, context)
            : new HostActor(network, spec, context, audiences);
        this.nodes.set(id, { actor, clock });
        return actor.inbox;
      });
    }
  }

  /** The start of the earliest window in which there may be something to do. */
  get nextWindowStart(): Time {
    let start = Infinity;
    for (const { nextWindowStart } of this.schedulers) start = Math.min(start, nextWindowStart);
    return start;
  }

  /** No node has run ahead as far as this. */
  get horizon(): Time {
    return Math.max(0, ...this.schedulers.map(({ horizon }) => horizon));
  }

  /** For a run that is watched, paced or about to stop: from `horizon` on, all nodes stand at one time. */
  keepInStep(): void {
    for (const scheduler of this.schedulers) scheduler.keepInStep();
  }

  /** Runs a block towards `limit` until `performance.now()` passes `deadline`, and gives the time that it reached. */
  run(block: number, limit: Time, deadline: number): Time {
    let reached: Time;
    do reached = this.schedulers[block].runUntil(limit, STRIDE);
    while (reached < limit && performance.now() < deadline);
    return reached;
  }

  /** From another set's link. A delivery for a node elsewhere is ignored. */
  deliver(time: Time, link: number, packet: WirePacket): void {
    this.schedulerOf[this.network.links[link].to]?.deliver(time, link, packet);
  }

  /** `now` is in a window that has not run yet. A command for a node elsewhere is ignored. */
  obey(command: Command, now: Time): void {
    const node = this.nodes.get(command.node);
    if (node === undefined || now >= this.network.duration) return;
    if (command.type === 'watch') return node.actor.obey?.(command);
    node.clock.timer(() => node.actor.obey?.(command)).start(Math.max(0, now - node.clock.now));
    this.schedulerOf[command.node]?.noteTimers(command.node);
  }

  record(now: Time): Records {
    const time = Math.min(now, this.network.duration);
    const nodes = Array.from(this.nodes, ([id, { actor }]) => {
      try {
        const { fingerprint, arrivals } = (this.schedulerOf[id] as Scheduler).trailOf(id);
        const { senders, receivers } = actor.record(time);
        return { node: id, fingerprint, arrivals, senders, receivers };
      } catch (error) {
        throw actorFailure(this.network.nodes[id].name, time, error);
      }
    });
    const { links, cells } = this.links.record(time);
    return { time, nodes, links: this.withoutUnderway(links), cells };
  }

  /** A link counts a delivery ahead unless it falls after the end, which in an open-ended run it cannot know. */
  private withoutUnderway(records: readonly LinkRecord[]): readonly LinkRecord[] {
    if (!this.network.openEnded) return records;
    const underway = new Int32Array(this.network.links.length);
    for (const scheduler of this.schedulers) scheduler.countUnderway(underway);
    return records.map((record) => {
      const early = Math.min(record.delivered, underway[record.link]);
      return { ...record, delivered: record.delivered - early, inFlight: record.inFlight + early };
    });
  }
}
