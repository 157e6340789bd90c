import type { FigureSpecs } from '../../core/descriptor.ts';
import type { Host } from '../../core/host.ts';
import type { Figures, PlotSpec } from '../../core/protocol.ts';
import { type Time, toSeconds } from '../../core/time.ts';

export type Reduction = 'ecn' | 'loss' | 'timeout';

/** A protocol that uses the sender lists these among its `plots`. */
export const SENDER_PLOTS: Readonly<Record<string, PlotSpec>> = {
  window: { title: 'Congestion window', unit: 'packets' },
  roundTrip: { title: 'Round-trip time', unit: 's', style: 'line' },
  bandwidth: { title: "BBR's estimate of the bandwidth", unit: 'bps' },
};

const CUTS = 'Cuts of the window, by cause. A lost SYN and a wait that ECN imposed count as timeouts.';
const SAMPLED = 'In seconds and packets, sampled once in each round trip.';

export const SENDER_FIGURES: FigureSpecs = {
  retransmissions: { kind: 'count', better: 'lower', meaning: 'Packets sent again.' },
  fastRetransmits: { kind: 'count', better: 'lower', meaning: CUTS },
  timeouts: { kind: 'count', better: 'lower', meaning: CUTS },
  ecnReductions: { kind: 'count', label: 'ECN reductions', better: 'lower', meaning: CUTS },
  reductionRate: {
    kind: 'fraction',
    better: 'lower',
    combine: 'pooled',
    meaning: 'Those cuts for each packet sent: the *p* of throughput models.',
  },
  meanRoundTrip: { kind: 'time', better: 'lower', combine: 'pooled', meaning: SAMPLED },
  meanWindow: { kind: 'number', combine: 'pooled', meaning: SAMPLED },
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
    const weight = this.host.measuring ? 1 : 0;
    this.segments += weight;
    this.retransmissions += again ? weight : 0;
  }

  addReduction(cause: Reduction, window: number): void {
    this.host.plot('window', window);
    this.reductions[cause] += this.host.measuring ? 1 : 0;
  }

  /** Once in each round trip. */
  addSample(roundTrip: Time, window: number): void {
    this.host.plot('window', window);
    this.host.plot('roundTrip', toSeconds(roundTrip));
    const weight = this.host.measuring ? 1 : 0;
    this.samples += weight;
    this.roundTrips += weight * roundTrip;
    this.windows += weight * window;
  }

  figures(): Figures {
    const { segments, samples } = this;
    const { ecn, loss, timeout } = this.reductions;
    return {
      retransmissions: this.retransmissions,
      fastRetransmits: loss,
      timeouts: timeout,
      ecnReductions: ecn,
      reductionRate: { total: ecn + loss + timeout, count: segments },
      meanRoundTrip: { total: toSeconds(this.roundTrips), count: samples },
      meanWindow: { total: this.windows, count: samples },
    };
  }
}
