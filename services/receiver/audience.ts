import type { FlowSpec, Network } from '../../core/network.ts';
import type { Time } from '../../core/time.ts';
import { DelayTable } from './delay-table.ts';
import { MeterCell } from './reception-meter.ts';

/**
 * What a packet touches of one flow's or session's receivers, with a seat for each. A router hands a packet to hundreds of them
 * in turn, which is several times faster when their numbers lie side by side than when each object holds its own.
 */
export class Audience {
  readonly meters: Float64Array;
  readonly delays: DelayTable;
  /** By group, then by seat. 0 is outside the group. */
  private readonly standings: (Float64Array | undefined)[] = [];
  private seated = 0;

  constructor(
    private readonly seats: number,
    readonly warmup: Time,
  ) {
    this.delays = new DelayTable(seats);
    this.meters = new Float64Array(seats * MeterCell.width);
  }

  takeSeat(): number {
    return this.seated++;
  }

  standingsIn(group: number): Float64Array {
    return group < this.standings.length ? (this.standings[group] ?? this.open(group)) : this.open(group);
  }

  groupsOf(seat: number): number[] {
    return this.standings.flatMap((standings, group) => (standings !== undefined && standings[seat] > 0 ? group : []));
  }

  private open(group: number): Float64Array {
    while (this.standings.length < group) this.standings.push(undefined);
    return (this.standings[group] = new Float64Array(this.seats));
  }
}

/** The audiences of the receivers that one thread runs. The unicast flows of a session share one. */
export class Audiences {
  private readonly byFlow = new Map<number, Audience>();
  private readonly bySession = new Map<number, Audience>();
  private unicastFlows: Int32Array | undefined = undefined;

  of({ id, session, multicast, receivers }: FlowSpec, network: Network): Audience {
    const [audiences, key] = multicast ? [this.byFlow, id] : [this.bySession, session];
    let audience = audiences.get(key);
    if (audience !== undefined) return audience;
    const seats = multicast ? receivers.size : (this.unicastFlows ??= countUnicastFlows(network))[session];
    audiences.set(key, (audience = new Audience(seats, network.warmup)));
    return audience;
  }
}

/** By session. */
function countUnicastFlows({ sessions, flows }: Network): Int32Array {
  const counts = new Int32Array(sessions.length);
  for (const { session, multicast } of flows) if (!multicast) counts[session]++;
  return counts;
}
