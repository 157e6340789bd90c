import type { Host } from '../../core/host.ts';
import type { FigureKind, Figures, PlotSpec } from '../../core/protocol.ts';
import { type Time, toSeconds } from '../../core/time.ts';

export type Reduction = 'ecn' | 'loss' | 'timeout';

/** A protocol that uses the sender lists these among its `plots`. */
export const SENDER_PLOTS: Readonly<Record<string, PlotSpec>> = {
  window: { title: 'Congestion window', unit: 'packets' },
  roundTrip: { title: 'Round-trip time', unit: 's', style: 'line' },
  bandwidth: { title: "BBR's estimate of the bandwidth", unit: 'bps' },
};

export const SENDER_FIGURES: Readonly<Record<string, FigureKind>> = {
  retransmissions: 'count',
  fastRetransmits: 'count',
  timeouts: 'count',
  ecnReductions: 'count',
  reductionRate: 'fraction',
  meanRoundTrip: 'time',
  meanWindow: 'number',
};

/** A sender's figures and plots. */
export class TcpTally {
  private segments = 0;
  private retransmissions = 0;
  private readonly reductions: Record<Reduction, number> = { ecn: 0, loss: 0, timeout: 0 };
  private samples = 0;
  private roundTrips: Time = 0;
  private windows = 0;

  constructor(private readonly host: Host) {}

  addSegment(again: boolean): void {
    if (!this.host.measuring) return;
    this.segments++;
    if (again) this.retransmissions++;
  }

  addReduction(cause: Reduction, window: number): void {
    this.host.plot('window', window);
    if (this.host.measuring) this.reductions[cause]++;
  }

  /** Once in each round trip. */
  addSample(roundTrip: Time, window: number): void {
    this.host.plot('window', window);
    this.host.plot('roundTrip', toSeconds(roundTrip));
    if (!this.host.measuring) return;
    this.samples++;
    this.roundTrips += roundTrip;
    this.windows += window;
  }

  figures(): Figures {
    const { segments, samples } = this;
    const { ecn, loss, timeout } = this.reductions;
    return {
      retransmissions: this.retransmissions,
      fastRetransmits: loss,
      timeouts: timeout,
      ecnReductions: ecn,
      reductionRate: segments === 0 ? null : (ecn + loss + timeout) / segments,
      meanRoundTrip: samples === 0 ? null : toSeconds(this.roundTrips / samples),
      meanWindow: samples === 0 ? null : this.windows / samples,
    };
  }
}
