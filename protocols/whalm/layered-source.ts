import type { Timer } from '../../core/clock.ts';
import type { SenderHost } from '../../core/host.ts';
import { SECOND, type Time } from '../../core/time.ts';

/** Sends each layer to its own group, at rates that can change. */
export class LayeredSource {
  basePackets = 0;
  /** The mean time between a layer's packets, from the base up. */
  private spacings: readonly Time[] = [];
  private readonly timers: Timer[] = [];

  constructor(
    private readonly host: SenderHost,
    private readonly packetSize: number,
  ) {}

  /** The rates are cumulative. */
  setRates(rates: readonly number[]): void {
    const before = this.spacings;
    this.spacings = rates.map((rate, layer) => (8 * this.packetSize * SECOND) / (rate - (rates[layer - 1] ?? 0)));
    this.spacings.forEach((spacing, layer) => {
      if (spacing === before[layer]) return;
      (this.timers[layer] ??= this.host.timer(() => this.send(layer))).start(spacing * this.host.random.next());
    });
    for (const timer of this.timers.slice(rates.length)) timer.stop();
  }

  private send(layer: number): void {
    this.host.sendData(layer + 1, this.packetSize);
    if (layer === 0) this.basePackets++;
    // Even spacing would lock the layers in phase with a drop-tail queue.
    this.timers[layer].start(this.spacings[layer] * this.host.random.between(0.5, 1.5));
  }
}
