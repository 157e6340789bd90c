import { CONTROL_GROUP, type LossGuess, type ReceiverHost } from '../../core/host.ts';
import { causeOf, noticeDelay } from '../../core/loss-notice.ts';
import type { LossTally } from '../../core/loss-tally.ts';
import type { FlowSpec, Network, NodeSpec } from '../../core/network.ts';
import { type Header, makeSignal, PacketKind, type WirePacket } from '../../core/packet.ts';
import { Presence } from '../../core/presence.ts';
import type { Endpoint } from '../../core/protocol.ts';
import type { ReceiverRecord } from '../../core/records.ts';
import { LONGEST_LEAD } from '../../core/scheduler.ts';
import type { Time } from '../../core/time.ts';
import { checkGroup, Port } from '../host/port.ts';
import type { HostContext } from '../router/network-layer.ts';
import { PlayoutBuffer } from '../video/playout-buffer.ts';
import type { Audience } from './audience.ts';
import { CopyTracker } from './copy-tracker.ts';
import { LatePackets } from './late-packets.ts';
import { LevelRecorder } from './level-recorder.ts';
import { MembershipLog } from './membership-log.ts';
import { countInRow, MeterCell, ReceptionMeter } from './reception-meter.ts';

/** A standing in a group is one of the first two, or `inSequence` more than the number of the next packet. */
const enum Standing {
  notJoined,
  justJoined,
  inSequence,
}

/** A port that a flow's data arrives at. */
export class Receiver extends Port implements ReceiverHost {
  readonly video: PlayoutBuffer | undefined;
  private readonly seat: number;
  private duplicate = false;
  private guess: LossGuess | undefined = undefined;
  private readonly meter: ReceptionMeter;
  private readonly noticeDelay: Time;
  private readonly membership: MembershipLog;
  private copies: CopyTracker | undefined = undefined;
  private late: LatePackets | undefined = undefined;
  private levels: LevelRecorder | undefined = undefined;

  constructor(
    network: Network,
    flow: FlowSpec,
    node: NodeSpec,
    context: HostContext,
    private readonly audience: Audience,
  ) {
    super(network, flow, node, context);
    this.seat = audience.takeSeat();
    this.noticeDelay = noticeDelay(network, flow, node.id);
    const lateness = this.noticeDelay + LONGEST_LEAD;
    const visits = flow.visits?.get(node.id);
    const start = flow.receivers.get(node.id) ?? flow.start;
    const span = { start, stop: flow.stop, lateness, presence: visits && new Presence(visits) };
    this.meter = new ReceptionMeter(network, span, audience.meters, this.seat * MeterCell.width);
    this.membership = new MembershipLog(lateness);
    const { video } = this.session;
    this.video =
      video?.encoded && video.watched.has(node.id)
        ? new PlayoutBuffer(video.encoded, this.clock, flow.start + video.playoutDelay)
        : undefined;
  }

  join(group: number): void {
    checkGroup(group);
    if (!this.flow.multicast || this.isIn(group)) return;
    this.audience.standingsIn(group)[this.seat] = Standing.justJoined;
    this.signal(PacketKind.join, group);
  }

  leave(group: number): void {
    checkGroup(group);
    if (!this.flow.multicast || !this.isIn(group)) return;
    this.audience.standingsIn(group)[this.seat] = Standing.notJoined;
    this.late?.forget(group);
    this.signal(PacketKind.leave, group);
  }

  sendToSender(size: number, header?: Header): void {
    this.sendControl(this.root, CONTROL_GROUP, size, header);
  }

  setLevel(level: number): void {
    (this.levels ??= new LevelRecorder(this.network)).set(this.now, level, this.steps.changeLimit, this.meter.joinedAt);
  }

  classifyLoss(guess: LossGuess): void {
    if (guess !== 'congestion' && guess !== 'wireless') throw new RangeError('a loss is "congestion" or "wireless"');
    this.guess = guess;
  }

  markDuplicate(): void {
    this.duplicate = true;
  }

  receive(now: Time, _link: number, packet: WirePacket): void {
    if (!this.active) return;
    const { audience, seat } = this;
    const standings = audience.standingsIn(packet.group);
    const standing = standings[seat];
    // Packets keep coming until a leave has reached the routers; as on a closed socket, nobody sees them.
    if (packet.isMulticast ? standing === Standing.notJoined : packet.sentAt < this.heedsFrom) return;
    if (packet.kind !== PacketKind.data) return this.endpoint.onControl?.(packet);

    const gap = standing === Standing.justJoined ? 0 : packet.sequence - Math.max(0, standing - Standing.inSequence);
    if (gap >= 0) standings[seat] = Standing.inSequence + packet.sequence + 1;
    const isCopy = packet.share < 1 && !(this.copies ??= new CopyTracker()).arrive(packet);
    this.duplicate = isCopy;
    if (this.video !== undefined && packet.payload && !isCopy && !this.session.video?.plan.manual) {
      this.video.put(packet.payload);
    }
    if (gap >= 0 && !isCopy && this.late === undefined) this.handOver(now, packet, gap, packet.lostBefore);
    else this.handOverInDisorder(now, packet, gap, isCopy);
    if (this.duplicate) return;
    if (!countInRow(audience.meters, seat * MeterCell.width, now, packet)) this.meter.receive(now, packet);
    if (now >= audience.warmup) audience.delays.add(seat, now - packet.sentAt);
  }

  hearOfLoss(time: Time, notice: WirePacket): void {
    const { group, sentAt: droppedAt } = notice;
    // Only one that has gone along many paths is so late, and a run on several workers would not wait for it.
    if (time - droppedAt > this.noticeDelay) return;
    if (this.flow.multicast && this.isIn(group) === this.membership.hasTurnedSince(droppedAt, group)) return;
    const loss = notice.share < 1 ? (this.copies ??= new CopyTracker()).drop(notice) : notice;
    if (loss !== undefined) this.meter.lose(loss.sentAt, causeOf(loss));
  }

  record(time: Time): ReceiverRecord {
    const reception = this.meter.record(time);
    return {
      ...this.endpointRecord(),
      reception,
      delays: this.audience.delays.percentiles(this.seat, reception.packets),
      levels: this.levels?.record(Math.min(time, this.flow.stop)) ?? null,
      video: this.video?.record() ?? null,
    };
  }

  protected createEndpoint(): Endpoint {
    return this.application.receiver(this, this.session, this.flow);
  }

  protected override start(): void {
    this.meter.arrive(this.now);
    this.video?.beginVisit();
    super.start();
  }

  protected override stop(): void {
    super.stop();
    this.late = undefined;
    for (const group of this.audience.groupsOf(this.seat)) {
      this.leave(group);
      // A unicast flow has no groups to leave, but its next visit counts from 0 again.
      this.audience.standingsIn(group)[this.seat] = Standing.notJoined;
    }
    if (this.now === this.flow.stop) return;
    this.meter.depart(this.now);
    this.levels?.depart(this.now, this.steps.changeLimit);
  }

  private handOver(now: Time, packet: WirePacket, lost: number, causes: LossTally): void {
    this.guess = undefined;
    this.endpoint.onData?.(packet, lost);
    if (this.guess !== undefined && lost > 0) this.meter.judgeGuess(now, this.guess, lost, causes);
  }

  /** A negative gap is that of a packet that has been overtaken. */
  private handOverInDisorder(now: Time, packet: WirePacket, gap: number, isCopy: boolean): void {
    const { endpoint } = this;
    if (endpoint.onLateData === undefined) return this.handOver(now, packet, Math.max(0, gap), packet.lostBefore);
    if (isCopy) return;
    const gaps = (this.late ??= new LatePackets()).in(packet.group);
    if (gap < 0) {
      gaps.fill(now, packet.sequence, packet.lostBefore);
      return endpoint.onLateData(packet);
    }
    gaps.open(now, packet.sequence, gap, packet.lostBefore);
    const { lost, causes } = gaps.takeLosses(now);
    this.handOver(now, packet, lost, causes);
  }

  private isIn(group: number): boolean {
    return this.audience.standingsIn(group)[this.seat] !== Standing.notJoined;
  }

  private signal(kind: PacketKind, group: number): void {
    this.membership.note(this.now, group);
    this.transmit(makeSignal(kind, this.flow, this.address, group, this.now));
  }
}
