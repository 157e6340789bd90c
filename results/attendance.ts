import type { FlowSpec, Network, Visit } from '../core/network.ts';
import { visitsOf, within } from '../core/presence.ts';
import { fromSeconds, SECOND, type Time } from '../core/time.ts';
import { PathCapacity } from './path-capacity.ts';
import type { ReceiverSummary, Summary } from './summary.ts';

/** A visitor can be gone again before a packet or a picture could have come. */
export const BRIEF: Time = SECOND;

/** A receiver's row, and what the scenario tells of the time in which it was measured. */
export class Attendance {
  constructor(
    readonly row: ReceiverSummary,
    readonly flow: FlowSpec,
    readonly node: number,
    private readonly measured: Visit,
    private readonly paths: PathCapacity,
  ) {}

  /** It churns or zaps, and was never in this session. */
  get neverCame(): boolean {
    return this.row.visits === 0 && this.isVisitor;
  }

  /** It was hardly there, in all its visits together, and on a live path. A figure that it lacks tells of no fault. */
  get passedBy(): boolean {
    const { activeTime, lostTo } = this.row;
    return this.isVisitor && fromSeconds(activeTime) <= BRIEF && lostTo.down === 0 && this.hadLivePath;
  }

  /** It got no packet. A player whose buffer is full gets none either, but had some before, and lost none. */
  get gotNothing(): boolean {
    const { packets, lost, joinTime } = this.row;
    return packets === 0 && !this.passedBy && (joinTime === null || lost > 0 || !this.hadLivePath);
  }

  /** Its join or request went nowhere, so what it missed was not sent to it, and is no loss. */
  get joinedInOutage(): boolean {
    if (!this.paths.canFail) return false;
    const [from, to] = this.measured;
    const { paths, flow, node } = this;
    const failsIn = (start: Time, end: Time): boolean => !paths.isLive(flow, node, [[start, Math.max(end, start + 1)]]);
    return visitsOf(flow, node).some(([start, stop]) => {
      if (start >= to || stop <= from) return false;
      // An outage can also begin while the join is on its way.
      const arrival = Math.min(stop, start + paths.delayBack(flow, node, start));
      return failsIn(start, arrival) && failsIn(Math.max(start, from), arrival);
    });
  }

  private get isVisitor(): boolean {
    return this.flow.visits?.has(this.node) ?? false;
  }

  private get hadLivePath(): boolean {
    return this.paths.isLive(this.flow, this.node, within(visitsOf(this.flow, this.node), ...this.measured));
  }
}

/** In the order of the summary's receivers. */
export function attendanceOf(network: Network, { receivers, duration }: Summary): Attendance[] {
  const measured = [network.warmup, fromSeconds(duration)] as const;
  const paths = new PathCapacity(network, measured[1]);
  let index = 0;
  return network.flows
    .toSorted((a, b) => a.session - b.session)
    .flatMap((flow) =>
      Array.from(flow.receivers.keys(), (node) => new Attendance(receivers[index++], flow, node, measured, paths)),
    );
}
