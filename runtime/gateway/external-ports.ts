import type { Observation } from '../../core/actor.ts';
import type { SocketCall } from '../../core/gateway.ts';
import type { Time } from '../../core/time.ts';
import type { RunHandle } from '../run-handle.ts';
import { LatenessMeter } from './lateness-meter.ts';

/** One host's port for one flow. */
export interface PortAddress {
  readonly node: number;
  readonly flow: number;
}

/** Connects programs outside a run to its hosts' ports, whatever sockets their bytes come and go by. */
export class ExternalPorts {
  private run: RunHandle | undefined = undefined;
  /** By node, then by flow. */
  private readonly listeners: Map<number, (payload: Uint8Array) => void>[] = [];
  private readonly lateness = new LatenessMeter();

  /** `backlog` says how long bytes have lately waited in a socket before they were read. */
  constructor(private readonly backlog: () => Time = () => 0) {}

  /** What the summary cannot show of the machine's falling behind. */
  get warnings(): string[] {
    const { warning } = this.lateness;
    return warning === undefined ? [] : [warning];
  }

  begin(run: RunHandle): void {
    this.run = run;
  }

  /** Calls are dropped before the run begins and while it is paused, when they would pile up without limit. */
  call({ node, flow }: PortAddress, call: SocketCall): void {
    if (this.run?.paused === false) this.run.command({ ...call, node, flow });
  }

  listen({ node, flow }: PortAddress, listener: (payload: Uint8Array) => void): void {
    (this.listeners[node] ??= new Map()).set(flow, listener);
  }

  observe(observation: Observation): void {
    if (observation.type !== 'output') return;
    const listener = this.listeners[observation.node]?.get(observation.flow);
    if (listener === undefined) return;
    listener(observation.payload);
    const wallTime = this.run?.wallTime;
    if (wallTime !== undefined) this.lateness.note(this.backlog() + wallTime - observation.time);
  }

  close(): void {
    this.run = undefined;
  }
}
