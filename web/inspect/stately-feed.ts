import { createInspector, type StatelyInspectionEvent } from '@statelyai/inspect';
import type { AnyEventObject, AnyStateMachine } from 'xstate';
import type { Observation } from '../../core/actor.ts';
import type { Network } from '../../core/network.ts';
import { toSeconds } from '../../core/time.ts';
import { machineConfig } from '../statechart/machine-config.ts';

type Inspection = Extract<Observation, { type: 'inspection' }>;
type Inspector = ReturnType<typeof createInspector>;
type Snapshot = Parameters<Inspector['snapshot']>[1];

/** The machine that a host runs in a flow, if its protocol declares one. */
export function machineAt({ flows, sessions }: Network, node: number, flow: number): AnyStateMachine | undefined {
  return sessions[flows[flow].session].protocol.machines?.[flows[flow].sender === node ? 'sender' : 'receiver'];
}

/** Turns what hosts observe of their machines, on whatever shard, into the messages of Stately's inspector. */
export class StatelyFeed {
  private readonly inspector: Inspector;
  /** Actors that have not been announced yet, with their events. The announcement needs the first snapshot. */
  private readonly starting = new Map<string, AnyEventObject[]>();
  private virtualTime = 0;

  constructor(
    private readonly network: Network,
    send: (message: StatelyInspectionEvent) => void,
  ) {
    // The library names an actor after its machine, which all hosts of a protocol share.
    const serialize = (message: StatelyInspectionEvent): StatelyInspectionEvent =>
      Object.assign(message, { virtualTime: this.virtualTime }, 'name' in message && { name: message.sessionId });
    this.inspector = createInspector({ send }, { serialize });
  }

  add({ time, node, flow, machine: label, event: observed }: Inspection): void {
    const { network, inspector } = this;
    const { name, flows } = network.nodes[node];
    const session = network.sessions[network.flows[flow].session].name;
    const id = [name, flows.length > 1 ? `${session}.${flow}` : '', label].filter((part) => part !== '').join('/');
    const event = observed.event as AnyEventObject;
    const early = this.starting.get(id);
    this.virtualTime = toSeconds(time);

    if (observed.type === '@xstate.actor') this.starting.set(id, []);
    else if (observed.type === '@xstate.event' && early) early.push(event);
    else if (observed.type === '@xstate.event') inspector.event(id, event);
    else {
      const snapshot = observed.snapshot as Snapshot;
      if (early) this.announce(id, machineAt(network, node, flow), snapshot, early);
      inspector.snapshot(id, snapshot, { event });
    }
  }

  private announce(
    id: string,
    machine: AnyStateMachine | undefined,
    snapshot: Snapshot,
    events: AnyEventObject[],
  ): void {
    // The real actor may be in another process. The library reads only these two fields of one.
    const actor = { sessionId: id, logic: { config: machine ? machineConfig(machine) : { id } } };
    this.starting.delete(id);
    this.inspector.actor(actor as unknown as Parameters<Inspector['actor']>[0], snapshot);
    for (const event of events) this.inspector.event(id, event);
  }
}
