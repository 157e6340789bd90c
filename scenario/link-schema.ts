import * as z from 'zod';
import { ALL_LINK_KEYS, LINK_KEYS, type LinkKey } from './link-keys.ts';

type Shape<Form extends 'schema' | 'declared'> = { [Key in LinkKey]: z.ZodOptional<(typeof LINK_KEYS)[Key][Form]> };

/** What one direction of a link can be given. */
function direction<Form extends 'schema' | 'declared'>(form: Form): Shape<Form> {
  return Object.fromEntries(ALL_LINK_KEYS.map((key) => [key, LINK_KEYS[key][form].optional()])) as Shape<Form>;
}

export const linkSettings = z.strictObject({
  ...direction('schema'),
  reverse: z.strictObject(direction('schema')).optional().describe('Overrides the way back.'),
});

export const declaredSettings = z.strictObject({
  ...direction('declared'),
  reverse: z.strictObject(direction('declared')).optional().describe('Overrides the way back.'),
});

export type DeclaredSettings = z.output<typeof declaredSettings>;
export type DeclaredDirection = Omit<DeclaredSettings, 'reverse'>;
export type LinkSettings = z.output<typeof linkSettings>;
export type DirectionSettings = Omit<LinkSettings, 'reverse'>;
