import type { Command, NodeActor, Observation, Outlet } from '../core/actor.ts';
import { Clock } from '../core/clock.ts';
import { actorFailure } from '../core/errors.ts';
import type { Network } from '../core/network.ts';
import type { NodeRecord } from '../core/records.ts';
import type { Scheduler } from '../core/scheduler.ts';
import type { Time } from '../core/time.ts';
import { HostActor } from '../services/host/host-actor.ts';
import { Router } from '../services/router/router.ts';
import type { Taps } from './run-handle.ts';

/** The routers and hosts that one process runs: all of them, or a shard's. */
export class NodeStage {
  private readonly nodes = new Map<number, { actor: NodeActor; clock: Clock }>();

  constructor(
    private readonly network: Network,
    ids: Iterable<number>,
    private readonly scheduler: Scheduler,
    outlet: Outlet,
    { inspect = [] }: Taps,
    observe: (observation: Observation) => void,
  ) {
    for (const id of ids) {
      const spec = network.nodes[id];
      const clock = new Clock();
      const context = { clock, outlet, inspected: inspect.includes(id), observe };
      const actor = spec.role === 'router' ? new Router(network, spec, context) : new HostActor(network, spec, context);
      this.nodes.set(id, { actor, clock });
      scheduler.add(id, actor, clock);
    }
  }

  /** `now` is the start of a window that has not run yet. A command for a node elsewhere is ignored. */
  obey(command: Command, now: Time): void {
    const node = this.nodes.get(command.node);
    if (node === undefined || now >= this.network.duration) return;
    if (command.type === 'watch') return node.actor.obey?.(command);
    node.clock.timer(() => node.actor.obey?.(command)).start(Math.max(0, now - node.clock.now));
    this.scheduler.noteTimers(command.node);
  }

  record(time: Time): NodeRecord[] {
    return Array.from(this.nodes, ([id, { actor }]) => {
      try {
        return actor.record(time);
      } catch (error) {
        throw actorFailure(this.network.nodes[id].name, time, error);
      }
    });
  }
}
