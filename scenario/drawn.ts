// A setting that each link of a group draws for itself.
import * as z from 'zod';
import { drawNormal, type Random } from '../core/random.ts';

export interface Drawn {
  readonly uniform?: readonly [number, number];
  readonly choice?: readonly number[];
  readonly weights?: readonly number[];
  readonly lognormal?: { readonly median: number; readonly sigma: number };
}

const WIDEST_SIGMA = 5;

/** One value, or the distribution to draw it from. */
export function drawable(value: z.ZodType<number>, example: string): z.ZodType<number | Drawn> {
  const distribution = z
    .strictObject({
      uniform: z
        .tuple([value, value], { error: 'expected the least and the greatest value, in a list of two' })
        .refine(([low, high]) => low <= high, 'has its greatest value first; swap them')
        .optional(),
      choice: z.array(value).min(1).optional(),
      weights: z.array(z.number().min(0)).optional().describe('For choice. The default is the same for all.'),
      lognormal: z.strictObject({ median: value, sigma: z.number().min(0).max(WIDEST_SIGMA) }).optional(),
    })
    .superRefine(({ uniform, choice, weights, lognormal }, context) => {
      const refuse = (message: string, ...path: string[]): void => context.addIssue({ code: 'custom', message, path });
      if ([uniform, choice, lognormal].filter(Boolean).length !== 1)
        refuse('give one of uniform, choice and lognormal');
      else if (weights && !choice) refuse('are for choice; remove them', 'weights');
      else if (weights && weights.length !== choice?.length) refuse('give one for each value of choice', 'weights');
      else if (weights?.every((weight) => weight === 0)) refuse('are all 0; raise one', 'weights');
    });
  return z.union([value, distribution], {
    error: ({ input }) =>
      input === undefined ? undefined : `expected a value such as ${example}, or { uniform: [A, B] }`,
  });
}

export function draw({ uniform, choice = [], weights, lognormal }: Drawn, random: Random): number {
  if (uniform) return random.between(...uniform);
  if (lognormal) return lognormal.median * Math.exp(lognormal.sigma * drawNormal(random));
  const shares = weights ?? choice.map(() => 1);
  let left = random.next() * shares.reduce((sum, share) => sum + share);
  const index = shares.findIndex((share) => (left -= share) < 0);
  return choice[index < 0 ? shares.findLastIndex((share) => share > 0) : index];
}
