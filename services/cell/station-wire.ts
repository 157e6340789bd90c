import type { Inlet } from '../../core/actor.ts';
import type { LinkSpec, Network } from '../../core/network.ts';
import { PacketKind, type WirePacket } from '../../core/packet.ts';
import type { LinkRecord } from '../../core/records.ts';
import type { Time } from '../../core/time.ts';
import type { ExpressLanes } from '../linkshaper/express-lanes.ts';
import type { Waiting } from '../linkshaper/queues/line.ts';
import { type Shaper, Wire } from '../linkshaper/wire.ts';

/** One direction between a station and its access point. The cell decides when its packets go. */
export class StationWire extends Wire implements Shaper {
  /** The packet that has left the queue, and whose fate is still open. */
  inHand: Waiting | undefined = undefined;
  /** The last packet that the channel has had a try of. */
  private tried: Waiting | undefined = undefined;
  private readonly warmup: Time;

  constructor(
    network: Network,
    spec: LinkSpec,
    inlet: Inlet,
    lanes: ExpressLanes,
    private readonly cell: { offer(now: Time, wire: StationWire, packet: WirePacket): void },
  ) {
    super(network, spec, inlet, lanes);
    this.warmup = network.warmup;
  }

  offer(now: Time, packet: WirePacket): void {
    if (packet.kind === PacketKind.lossNotice) this.relayNotice(now, packet);
    else this.cell.offer(now, this, packet);
  }

  /** Ends one try of the packet in hand, and says whether that has settled its fate. */
  endTry(now: Time, collided: boolean, isLast: boolean): boolean {
    const { phase, meter } = this;
    const { packet, offeredAt } = this.inHand as Waiting;
    meter.turnTo(offeredAt);
    meter.send(now, packet.size);
    const isLost = collided || (phase.loss !== undefined && this.channelLoses(phase.loss, this.tried === this.inHand));
    if (!collided) this.tried = this.inHand;
    if (isLost && !isLast) {
      meter.retry(now);
      return false;
    }
    this.inHand = undefined;
    if (isLost) this.giveUp(now, packet);
    else this.propagate(now, phase, packet);
    return true;
  }

  override record(time: Time): LinkRecord {
    const record = super.record(time);
    const isCounted = this.inHand !== undefined && this.inHand.offeredAt >= this.warmup;
    return isCounted ? { ...record, inFlight: record.inFlight + 1 } : record;
  }
}
