import type { ReceiverHost } from '../../core/host.ts';
import type { Figures } from '../../core/protocol.ts';
import type { Time } from '../../core/time.ts';
import type { Cell } from './grid.ts';

/** Keeps a long run's notes small: well over an hour of the paper's probes. */
const MOST_PROBES = 2000;

interface ProbeNotes {
  readonly times: Time[];
  readonly rates: number[];
  readonly passed: boolean[];
}

/** A stretch of sending time from which nothing came, and the top layer that the receiver had joined. */
interface Silence {
  readonly from: Time;
  readonly to: Time;
  readonly layer: number;
}

export interface ReceiverNotes {
  readonly probes: ProbeNotes;
  /** Those that were judged after the warm-up, which takes a later packet. */
  readonly blocks: { readonly judged: number; readonly failed: number; readonly unrepairedPackets: number };
  /** Before the first packet after the warm-up; `revealed` if an earlier packet let its blocks be judged. */
  readonly firstSilence: (Silence & { readonly revealed: boolean }) | null;
  /** When the last packet came, or else the start. */
  readonly heardAt: Time;
  readonly layer: number;
}

/** What a receiver keeps for the results and the plots. Nothing here bears on its decisions. */
export class ReceiverLog {
  private readonly probes: ProbeNotes = { times: [], rates: [], passed: [] };
  private blocks = 0;
  private failedBlocks = 0;
  private repaired = 0;
  private unrepaired = 0;
  private protection = 0;
  private rate = 0;
  private layer = 0;
  private readonly startedAt: Time;
  private lastSentAt: Time | undefined = undefined;
  private firstSilence: ReceiverNotes['firstSilence'] = null;

  constructor(private readonly host: ReceiverHost) {
    this.startedAt = host.now;
  }

  /** Takes each packet up to the first after the warm-up, and says whether this is that one. */
  earlyPacket(sentAt: Time): boolean {
    const { host, lastSentAt, layer } = this;
    if (host.measuring) {
      // The join took as long to go up the path as this packet to come down.
      const from = lastSentAt ?? this.startedAt + (host.now - sentAt);
      this.firstSilence = { from, to: sentAt, layer, revealed: lastSentAt !== undefined };
    }
    this.lastSentAt = sentAt;
    return host.measuring;
  }

  subscription({ layer, protection }: Cell, rate: number): void {
    this.layer = layer;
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
    return { repairedPackets: this.repaired, finalProtection: this.protection, finalRate: this.rate };
  }

  notes(heardAt: Time): ReceiverNotes {
    const { probes, firstSilence, layer } = this;
    const blocks = { judged: this.blocks, failed: this.failedBlocks, unrepairedPackets: this.unrepaired };
    return { probes, blocks, firstSilence, heardAt, layer };
  }
}
