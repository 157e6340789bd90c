import type { Timer } from '../../core/clock.ts';
import type { SenderHost } from '../../core/host.ts';
import type { Header } from '../../core/packet.ts';
import { SECOND, type Time } from '../../core/time.ts';
import { senderInfo } from '../../transport/rtp/rtcp-timing.ts';
import type { RtcpReport } from '../../transport/rtp/rtcp.ts';
import { ssrcOf } from '../../transport/rtp/rtp.ts';

/**
 * One RTP source whose rate can change at any time. Its gaps vary by up to `spread` either way, as an even
 * stream would lock in phase with a drop-tail queue and take all of its losses or none.
 */
export class PacedStream {
  private readonly timer: Timer;
  private packets = 0;
  private gap: Time = 0;
  private nextAt: Time = 0;

  constructor(
    private readonly host: SenderHost,
    readonly group: number,
    private readonly packetSize: number,
    /** Called once for each packet. */
    private readonly nextHeader?: () => Header,
    private readonly spread = 0.5,
  ) {
    this.timer = host.timer(() => this.send());
  }

  /** Bits a second. The first call sends the first packet; later ones also rescale the gap under way. */
  setRate(rate: number): void {
    const before = this.gap;
    this.gap = (this.packetSize * 8 * SECOND) / rate;
    if (before === 0) this.send();
    else if (this.gap !== before) this.wait((Math.max(0, this.nextAt - this.host.now) * this.gap) / before);
  }

  senderReport(): RtcpReport {
    const { host, packets } = this;
    return { ssrc: ssrcOf(host.address, this.group), sender: senderInfo(host.now, packets, packets * this.packetSize) };
  }

  private send(): void {
    this.packets++;
    this.host.sendData(this.group, this.packetSize, this.nextHeader?.());
    this.wait(this.gap * this.host.random.between(1 - this.spread, 1 + this.spread));
  }

  private wait(delay: Time): void {
    this.nextAt = this.host.now + delay;
    this.timer.start(delay);
  }
}
