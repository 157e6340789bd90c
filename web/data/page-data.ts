import type { PlotSpec } from '../../core/protocol.ts';
import type { StepKind } from '../../core/records.ts';
import type { ValueObject } from '../../core/value.ts';
import type { Standing } from '../../results/outcome.ts';
import type { Summary } from '../../results/summary.ts';
import type { SampleFrame, VideoResult } from '../../results/video-result.ts';
import type { Statechart } from '../statechart/statechart.ts';

// All that the page shows, in seconds, bits a second and fractions. Ids are the network's.

/** A place in the pool of series; see series-format.ts. */
export type SeriesRef = number;

export interface PageData {
  readonly summary: Summary;
  /** The scenario's; `summary.duration` is how far the run has got. */
  readonly duration: number;
  /** The width of each series' bins. */
  readonly interval: number;
  /** How far the series go; see `PageSeries`. */
  readonly seriesEnd: number;
  /** Lists of the times in which a link is down. The links of a group share one. */
  readonly outages: readonly (readonly (readonly [from: number, to: number])[])[];
  readonly events: readonly { readonly at: number; readonly description: string }[];
  readonly nodes: readonly PageNode[];
  /** In the order of the summary's. */
  readonly links: readonly PageLink[];
  /** In the order of the summary's. */
  readonly cells: readonly PageCell[];
  readonly sessions: readonly PageSession[];
  readonly flows: readonly PageFlow[];
  /** In the order of the summary's. */
  readonly receivers: readonly PageReceiver[];
  readonly stepKinds: readonly StepKind[];
  readonly pictures: readonly PagePicture[];
  /** JPEG, in base64. */
  readonly images: readonly string[];
}

export interface PageNode {
  readonly name: string;
  readonly group: string;
  readonly role: 'sender' | 'receiver' | 'router';
  /** In degrees. */
  readonly place?: readonly [latitude: number, longitude: number];
}

export interface PageCapacity {
  /** As the run starts. */
  readonly bandwidth: number;
  /** Only where it varies. It is 0 during an outage. */
  readonly capacity?: SeriesRef;
}

/** A station's capacity is the rate of its frames. */
export interface PageLink extends PageCapacity {
  readonly from: number;
  readonly to: number;
  readonly cell?: number;
  /** These two as the run starts. */
  readonly delay: number;
  /** Null if it counts only bytes. */
  readonly queueLimit: number | null;
  /** In words, with those that events change it to. */
  readonly queueKind: string;
  /** An index into `outages`, if it is ever down. */
  readonly outages?: number;
  readonly rate: SeriesRef;
  readonly queue: SeriesRef;
  /** From offer to first bit, in seconds. */
  readonly meanWait: SeriesRef;
  readonly longestWait: SeriesRef;
  /** These four in packets a second. */
  readonly queueDrops: SeriesRef;
  readonly channelLosses: SeriesRef;
  readonly downDrops: SeriesRef;
  readonly marked: SeriesRef;
}

export interface PageCell {
  /** The name that the scenario declares. */
  readonly group: string;
  readonly accessPoint: number;
  /** The rate of its broadcast frames, if it sends multicast that way. */
  readonly broadcast?: PageCapacity;
  /** Shares of the measured time, the largest first. */
  readonly sessionAirtime: readonly (readonly [session: number, share: number])[];
  /** Likewise for the frames that were not broadcast, by link. */
  readonly unicastAirtime: Readonly<Record<number, number>>;
  readonly airtime: SeriesRef;
  /** In the order of `AIRTIME_USES`. */
  readonly airtimeOf: readonly SeriesRef[];
  /** In a second. */
  readonly collisions: SeriesRef;
}

export interface PageSession {
  readonly description: string;
  readonly ofPrograms: boolean;
  /** The bandwidth that each level needs, from level 1 up. */
  readonly levelRates: readonly number[];
  readonly plots: Readonly<Record<string, PlotSpec>>;
  readonly machines: { readonly receiver?: Statechart; readonly sender?: Statechart };
}

export interface PageFlow {
  readonly session: number;
  readonly multicast: boolean;
  /** Whether some of its receivers churn or zap. */
  readonly hasVisitors: boolean;
  readonly stop: number;
  /** The links that are ever in its tree, each in the direction away from the sender. */
  readonly tree: readonly number[];
  /** When each is in it, for those that are not always. */
  readonly timesInTree: Readonly<Record<number, readonly (readonly [from: number, to: number])[]>>;
  /** What each cell that it crosses could carry of it alone. */
  readonly cells: Readonly<Record<number, PageCapacity>>;
  readonly sender: PageEndpoint;
}

export interface PageEndpoint {
  readonly node: number;
  readonly start: number;
  readonly rate: SeriesRef;
  readonly detailed: boolean;
  /** Pairs: microseconds since the step before, and an index into `stepKinds`. */
  readonly steps: readonly number[];
  readonly stepsOmitted: number;
  /** Spans in which changes of state were past the limit, so that the state is not known. */
  readonly unrecorded: readonly (readonly [from: number, to: number])[];
  /** For the last steps, which were recorded in detail: what changed in the context, and the event's fields. */
  readonly details: readonly (readonly [changes: ValueObject, data: ValueObject])[];
  readonly plots: readonly PagePlotLine[];
}

export interface PagePlotLine {
  readonly plot: string;
  readonly line: string;
  readonly points: SeriesRef;
  readonly count: number;
}

export interface PageReceiver extends PageEndpoint, Omit<Standing, 'summary'> {
  readonly flow: number;
  readonly stop: number;
  readonly loss: SeriesRef;
  readonly delay: SeriesRef;
  readonly level?: SeriesRef;
  /** Pairs: microseconds since the change before, and the new level. Only where every change was recorded. */
  readonly levelChanges?: readonly number[];
}

/** The video that one receiver showed. */
export interface PagePicture extends Pick<VideoResult, 'start' | 'frameSeconds' | 'framePsnr' | 'freezes' | 'film'> {
  readonly receiver: number;
  readonly samples: readonly PageSample[];
}

export interface PageSample extends Omit<SampleFrame, 'original' | 'shown'> {
  /** Indexes into `images`. */
  readonly original: number;
  readonly shown: number;
}
