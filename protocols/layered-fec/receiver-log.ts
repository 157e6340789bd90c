import type { ReceiverHost } from '../../core/host.ts';
import type { Figures } from '../../core/protocol.ts';
import type { Time } from '../../core/time.ts';
import type { Cell } from './grid.ts';

/** Keeps a long run's notes small: well over an hour of the paper's probes. */
const MOST_PROBES = 2000;

export interface ProbeNotes {
  readonly times: Time[];
  readonly rates: number[];
  readonly passed: boolean[];
}

/** What a receiver keeps for the results and the plots. Nothing here bears on its decisions. */
export class ReceiverLog {
  readonly probes: ProbeNotes = { times: [], rates: [], passed: [] };
  private blocks = 0;
  private failedBlocks = 0;
  private repaired = 0;
  private unrepaired = 0;
  private protection = 0;
  private rate = 0;

  constructor(
    private readonly host: ReceiverHost,
    private readonly sourcePackets: number,
  ) {}

  subscription({ layer, protection }: Cell, rate: number): void {
    this.protection = protection;
    this.rate = rate;
    this.host.setLevel(layer + 1);
    this.host.plot('protection', protection);
    this.host.plot('subscribedRate', rate);
  }

  probe(time: Time, rate: number, passed: boolean): void {
    const { host, probes } = this;
    if (!host.measuring || probes.times.length >= MOST_PROBES) return;
    probes.times.push(time);
    probes.rates.push(rate);
    probes.passed.push(passed);
  }

  block(missing: number, repaired: boolean): void {
    if (!this.host.measuring) return;
    this.blocks++;
    if (repaired) this.repaired += missing;
    else {
      this.failedBlocks++;
      this.unrepaired += missing;
    }
  }

  figures(): Figures {
    const { blocks } = this;
    return {
      residualLoss: blocks === 0 ? undefined : this.unrepaired / (blocks * this.sourcePackets),
      blockFailure: blocks === 0 ? undefined : this.failedBlocks / blocks,
      blocks,
      repairedPackets: this.repaired,
      finalProtection: this.protection,
      finalRate: this.rate,
    };
  }
}
