import * as z from 'zod';
import { param } from '../core/param.ts';
import { withCommas } from '../core/units.ts';
import { drawable } from './drawn.ts';
import { LIMITS } from './limits.ts';

const MOST_NAMED_PACKETS = 5;
export const LIST_FORM = 'to lose chosen packets, write loss: { type: list, packets: [17, 40] }';

const retries = z.int().min(0).max(LIMITS.retries).default(0).describe('How often the link resends a lost packet.');

// oxlint-disable-next-line typescript/explicit-function-return-type -- zod's own type would be longer than the schema
const lossWith = <Rate extends z.ZodType>(rate: Rate) =>
  z
    .discriminatedUnion(
      'type',
      [
        z.strictObject({ type: z.literal('bernoulli').optional(), rate, retries }),
        z.strictObject({
          type: z.literal('gilbert'),
          goodToBad: param.probability().optional(),
          badToGood: param.probability().optional(),
          rate: rate.optional().describe('The mean loss; with burst, in place of goodToBad and badToGood.'),
          burst: z.number().min(1).optional().describe('The mean stay in the bad state, in packets.'),
          lossInBad: param.probability().prefault(1),
          lossInGood: param.probability().prefault(0),
          retries,
        }),
        z.strictObject({
          type: z.literal('list'),
          packets: z
            .array(z.int().min(1, 'packets are counted from 1'))
            .min(1, 'names no packet; write such as [17, 40], or loss: 0 for none')
            .max(LIMITS.listedPackets, `is past the limit of ${withCommas(LIMITS.listedPackets)} packets`)
            .describe('Counted from 1, as they are sent in this direction while the list holds.'),
        }),
      ],
      { error: ({ input }) => (Array.isArray(input) ? LIST_FORM : undefined) },
    )
    .describe('Applies in one direction only.');

export const lossSettings = lossWith(param.probability());
export const declaredLoss = lossWith(drawable(param.probability(), '5%'));

export type LossSettings = z.output<typeof lossSettings>;
export type DeclaredLoss = z.output<typeof declaredLoss>;

export function losesAny(loss: DeclaredLoss | undefined): boolean {
  if (loss?.type === 'list') return true;
  if (loss?.type !== 'gilbert') return Boolean(loss?.rate);
  return loss.lossInGood > 0 || (loss.lossInBad > 0 && Boolean(loss.rate ?? loss.goodToBad));
}

export const percent = (share: number): string => `${Number((100 * share).toPrecision(6))}%`;

export function describeLoss(loss: LossSettings): string {
  if (loss.type !== 'list') return `${loss.rate === undefined ? 'Gilbert' : percent(loss.rate)} loss`;
  const { length } = loss.packets;
  const more = length > MOST_NAMED_PACKETS ? ` and ${withCommas(length - MOST_NAMED_PACKETS)} more` : '';
  return `loss of packet${length > 1 ? 's' : ''} ${loss.packets.slice(0, MOST_NAMED_PACKETS).join(', ')}${more}`;
}
