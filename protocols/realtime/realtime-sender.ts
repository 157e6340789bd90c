import type { FigureKinds } from '../../core/descriptor.ts';
import type { SenderHost } from '../../core/host.ts';
import { Ecn, type Header, type Packet } from '../../core/packet.ts';
import type { Endpoint, Figures, PlotSpec } from '../../core/protocol.ts';
import { SECOND, type Time, toSeconds } from '../../core/time.ts';
import { PacedStream } from '../shared/paced-stream.ts';
import { readRtcp } from '../../transport/rtp/rtcp.ts';
import { fromShortUnits, toShortUnits } from '../../transport/rtp/rtcp-timing.ts';
import { ArrivalRate } from './arrival-rate.ts';
import { ageIn, agesInOrder, ecnIn, NOT_RECEIVED } from './arrival-report.ts';
import type { RealtimeParams } from './params.ts';

const MEDIA_GROUP = 1;
/** A pacer's gaps are all but even. Wider ones would show as queueing delay. */
const GAP_SPREAD = 0.05;
/** Without reports, the older half of this many packets is forgotten. */
const MOST_UNREPORTED = 65_536;
const REPORTS_UNTIL_OVERDUE = 4;

export const REALTIME_PLOTS: Readonly<Record<string, PlotSpec>> = {
  rate: { title: 'Target rate', unit: 'bps' },
  roundTrip: { title: 'Round-trip time', unit: 's', style: 'line' },
};

export const REALTIME_FIGURES: FigureKinds = {
  session: { meanRoundTrip: { kind: 'time', better: 'lower', combine: 'pooled' }, backoffs: 'count' },
};

export interface Delivery {
  readonly sentAt: Time;
  readonly arrivedAt: Time;
  readonly isMarked: boolean;
  /** A later packet came before it, and `arrivedAt` is that one's. */
  readonly isLate: boolean;
  /** Packets that were lost just before it. */
  readonly lostBefore: number;
}

/** What one report has told. It has one delivery at least. */
export interface Feedback {
  readonly deliveries: readonly Delivery[];
  readonly roundTrip: Time;
  /** Bits a second. Undefined until packets have been arriving for a whole window. */
  readonly receiveRate: number | undefined;
}

/** What a controller's machine can do to its sender. */
export interface Throttle {
  /** Milliseconds without a report after which it should slow down. */
  readonly patience: number;
  sendAt(rate: number): void;
  noteBackoff(): void;
}

/** One paced RTP stream, with a report on each packet (RFC 8888). A subclass decides its rate. */
export abstract class RealtimeSender<Params extends RealtimeParams> implements Endpoint, Throttle {
  private readonly stream: PacedStream;
  /** When each packet from `firstUnreported` on was sent. */
  private readonly sentAt: Time[] = [];
  private firstUnreported = 0;
  private readonly arrivalRate: ArrivalRate;
  private leastRoundTrip: Time = Infinity;
  private readonly measured = { reports: 0, roundTrips: 0, backoffs: 0 };

  constructor(
    protected readonly host: SenderHost,
    readonly params: Params,
    ecnCapable: boolean,
  ) {
    this.arrivalRate = new ArrivalRate(params.packetSize);
    this.stream = new PacedStream(host, MEDIA_GROUP, params.packetSize, () => this.noteSent(ecnCapable), GAP_SPREAD);
  }

  get patience(): number {
    const { feedbackInterval, minRate, packetSize } = this.params;
    const roundTrip = this.leastRoundTrip < Infinity ? this.leastRoundTrip : 0;
    const period = Math.max(feedbackInterval, roundTrip, (8 * packetSize * SECOND) / minRate);
    return 1000 * toSeconds(Math.max(SECOND, REPORTS_UNTIL_OVERDUE * period));
  }

  sendAt(rate: number): void {
    this.stream.setRate(rate);
    this.host.plot('rate', rate);
  }

  noteBackoff(): void {
    if (this.host.measuring) this.measured.backoffs++;
  }

  onControl(packet: Packet): void {
    const report = readRtcp(packet)?.arrivals;
    if (report === undefined || report.firstSequence < this.firstUnreported) return;
    const { firstSequence, fields, timestamp } = report;
    // Packets whose report was lost are taken for neither lost nor delivered.
    const untold = firstSequence - this.firstUnreported;
    const sent = this.sentAt.splice(0, untold + fields.length).slice(untold);
    this.firstUnreported = firstSequence + fields.length;
    // The timestamp wraps after 18 hours.
    const reportedAt = this.host.now - fromShortUnits((toShortUnits(this.host.now) - timestamp) >>> 0);
    const deliveries: Delivery[] = [];
    const ages = agesInOrder(fields);
    let lostBefore = 0;
    for (const [index, field] of fields.entries()) {
      if (field === NOT_RECEIVED) lostBefore++;
      else {
        const arrivedAt = reportedAt - ages[index];
        const isMarked = ecnIn(field) === Ecn.congested;
        deliveries.push({ sentAt: sent[index], arrivedAt, isMarked, isLate: ages[index] > ageIn(field), lostBefore });
        lostBefore = 0;
      }
    }
    const roundTrip = Math.max(0, this.host.now - sent[sent.length - 1] - ageIn(fields[fields.length - 1]));
    this.noteRoundTrip(roundTrip);
    if (untold > 0) this.arrivalRate.skip();
    for (const { arrivedAt } of deliveries) this.arrivalRate.add(arrivedAt);
    this.onFeedback({ deliveries, roundTrip, receiveRate: this.arrivalRate.measure() });
  }

  figures(): Figures {
    const { reports, roundTrips, backoffs } = this.measured;
    return { meanRoundTrip: { total: toSeconds(roundTrips), count: reports }, backoffs };
  }

  protected abstract onFeedback(feedback: Feedback): void;

  private noteSent(ecnCapable: boolean): Header {
    const { sentAt } = this;
    if (sentAt.length === MOST_UNREPORTED) this.firstUnreported += sentAt.splice(0, MOST_UNREPORTED / 2).length;
    sentAt.push(this.host.now);
    return { ecnCapable };
  }

  private noteRoundTrip(roundTrip: Time): void {
    this.leastRoundTrip = Math.min(this.leastRoundTrip, roundTrip);
    this.host.plot('roundTrip', toSeconds(roundTrip));
    if (!this.host.measuring) return;
    this.measured.reports++;
    this.measured.roundTrips += roundTrip;
  }
}
