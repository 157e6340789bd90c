import { greatest, least, mean, median } from 'd3-array';
import type { SeriesRef } from '../../data/page-data.ts';
import { countOf, formatValue } from '../format.ts';
import type { BadMoment } from './bad-moments.ts';
import { levelAt } from './levels.ts';
import { outagesOf } from './outages.ts';
import type { Receiver, Run } from './run.ts';

/** The link of a receiver's path that explains a bad moment. */
export interface Cause {
  readonly link: number;
  /** What it did, as the rest of a sentence. */
  readonly did: string;
}

/** A picture stands still some seconds after the trouble began, once what was buffered has been shown. */
const LOOK_BACK_SECONDS = { stall: 5, freeze: 2, outage: 0, loss: 0 };
const FULL = 0.85;

interface Evidence {
  readonly link: number;
  readonly isDown: boolean;
  readonly drops: number;
  readonly losses: number;
  readonly rate: number;
  /** These two are medians, since a stall often ends just after its link has recovered. */
  readonly capacity: number;
  readonly load: number;
}

function evidenceOf(run: Run, link: number, from: number, to: number): Evidence {
  const { interval, links } = run.data;
  const times = run.series.middles.filter((time) => time + interval / 2 > from && time - interval / 2 < to);
  const meanOf = (series: SeriesRef): number => mean(times, (time) => run.series.at(series, time)) ?? 0;
  const countIn = (series: SeriesRef): number => Math.round(meanOf(series) * times.length * interval);
  return {
    link,
    isDown: outagesOf(run, [link]).some((outage) => outage.from < to && outage.to > from),
    drops: countIn(links[link].queueDrops),
    losses: countIn(links[link].channelLosses),
    rate: meanOf(links[link].rate),
    capacity: median(times, (time) => run.linkCapacity(link, time)) ?? Infinity,
    load: median(times, (time) => run.series.at(links[link].rate, time) / run.linkCapacity(link, time)) ?? 0,
  };
}

const lossText = ({ drops, losses }: Evidence): string =>
  drops >= losses
    ? `dropped ${countOf(drops, 'packet')} from its queue`
    : `lost ${countOf(losses, 'packet')} on the channel`;

/** A link that was down comes first. Then loss is put down to the link that lost most, and a stall to the fullest. */
export function causeOf(run: Run, receiver: Receiver, { kind, from, to }: BadMoment): Cause | undefined {
  const path = run.trees[receiver.flow].pathAt(receiver.node, from);
  const all = path.map((link) => evidenceOf(run, link, from - LOOK_BACK_SECONDS[kind], to));
  const down = all.find(({ isDown }) => isDown);
  if (down) return { link: down.link, did: 'was down' };
  // As a share of its traffic, since a trunk also loses the packets of others.
  const lossiest = greatest(
    all.filter(({ drops, losses }) => drops + losses > 0),
    ({ drops, losses, rate }) => (drops + losses) / (rate + 1),
  );
  const during = kind === 'stall' ? path.map((link) => evidenceOf(run, link, from, to)) : [];
  const fullest = greatest(during, ({ load }) => load);
  if (fullest && fullest.load >= FULL) {
    return { link: fullest.link, did: `was full at ${formatValue(fullest.capacity, 'bps')}` };
  }
  // TCP can leave a link idle even though that is far too slow, while it waits for a timeout.
  const narrowest = least(during, ({ capacity }) => capacity);
  const needed = run.data.sessions[receiver.session].levelRates[levelAt(run, receiver, from) - 1];
  if (narrowest && narrowest.capacity < needed) {
    return { link: narrowest.link, did: `could carry only ${formatValue(narrowest.capacity, 'bps')}` };
  }
  return lossiest && { link: lossiest.link, did: lossText(lossiest) };
}
