import { type LinkPhase, type LinkSpec, type Network, reverseOf } from '../core/network.ts';
import { toSeconds } from '../core/time.ts';
import { percentile } from '../results/outcome.ts';

const rounded = (value: number): number => Number(value.toPrecision(6));

function meanLoss({ loss }: LinkPhase): number {
  if (loss === undefined) return 0;
  const bad = loss.goodToBad && loss.goodToBad / (loss.goodToBad + loss.badToGood);
  return loss.lossInGood + bad * (loss.lossInBad - loss.lossInGood);
}

const DRAWN: readonly (readonly [name: string, unit: string, valueOf: (phase: LinkPhase) => number])[] = [
  ['bandwidth', ' b/s', ({ bandwidth }) => bandwidth],
  ['delay', ' s', ({ delay }) => toSeconds(delay)],
  ['loss', '', meanLoss],
];

/** The range and the median of each setting in which these links differ. */
export function describeDraws({ links }: Network, members: readonly LinkSpec[]): string[] {
  const [there, back] = [members, members.map(({ id }) => links[reverseOf(id)])].map((direction) =>
    DRAWN.flatMap(([name, unit, valueOf]) => {
      const sorted = Float64Array.from(direction, ({ phases }) => valueOf(phases[0])).sort();
      const [least, median, most] = [0, 0.5, 1].map((share) => rounded(percentile(sorted, share) as number) + unit);
      return least === most ? [] : `${name} from ${least} to ${most}, with a median of ${median}`;
    }),
  );
  return [...there, ...back.filter((text) => !there.includes(text)).map((text) => `the way back: ${text}`)];
}
