import type { LinkSpec } from '../../core/network.ts';
import { Ecn, PacketKind, type WirePacket } from '../../core/packet.ts';
import type { Time } from '../../core/time.ts';
import { Backlog } from './backlog.ts';
import { Red, Verdict } from './queues/red.ts';
import { type Shaper, Wire } from './wire.ts';

/**
 * A link that is first in, first out and drops only arrivals. It settles a packet's whole fate when the packet is
 * offered, so it holds no packets and needs no alarm.
 */
export class FifoShaper extends Wire implements Shaper {
  private backlog: Backlog | undefined = undefined;
  private red: Red | undefined = undefined;

  static suits({ phases }: LinkSpec): boolean {
    return phases.every(
      ({ queue }) => (queue.type === 'droptail' || queue.type === 'red') && queue.limitBytes === Infinity,
    );
  }

  offer(now: Time, packet: WirePacket): void {
    if (packet.kind === PacketKind.lossNotice) return this.relayNotice(now, packet);
    this.collectLane();
    if (!this.admit(now, packet)) return;
    const isDropTail = this.phase.queue.type === 'droptail';
    if (isDropTail && this.busyUntil <= now) this.transmit(now, now, packet);
    else this.enqueue(now, packet);
    this.setLane(now, isDropTail);
  }

  protected override waitingBooked(from: Time, to: Time): Time {
    return this.backlog?.waitingBetween(from, to) ?? 0;
  }

  private enqueue(now: Time, offered: WirePacket): void {
    const { queue, bandwidth } = this.phase;
    const backlog = (this.backlog ??= new Backlog());
    const waiting = backlog.lengthAt(now);
    const mustWait = this.busyUntil > now;
    let packet = offered;

    let verdict: Verdict = Verdict.accept;
    if (queue.type === 'red') {
      this.red ??= new Red(this.randomStream('queue'));
      verdict = this.red.judge(queue, now, waiting, this.busyUntil, bandwidth);
    }
    if (mustWait && waiting >= queue.limit) {
      this.red?.noteOverflow();
      return this.lose(now, packet, 'queue');
    }
    if (verdict !== Verdict.accept) {
      const markable = verdict === Verdict.signal && queue.type === 'red' && queue.ecn && packet.ecn !== Ecn.notCapable;
      if (!markable) return this.lose(now, packet, 'queue');
      packet = packet.copy();
      packet.ecn = Ecn.congested;
      this.meter.mark(now);
    }
    if (mustWait) {
      backlog.add(this.busyUntil);
      this.meter.wait(now, this.busyUntil, 1);
    }
    this.transmit(now, Math.max(now, this.busyUntil), packet);
  }
}
