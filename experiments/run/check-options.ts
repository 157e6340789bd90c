import * as z from 'zod';
import { InputError } from '../../core/errors.ts';
import { Findings } from '../../scenario/input/findings.ts';
import { validate } from '../../scenario/input/validate.ts';
import { MAX_WORKERS } from '../../scenario/placement/shards.ts';
import type { RunOptions } from './api-types.ts';

const nats = z
  .strictObject({
    url: z.string().optional(),
    token: z.string().optional(),
    shards: z.record(z.string(), z.number().optional()).optional(),
    attempts: z.int().min(1).optional(),
  })
  .refine(({ url, token }) => token === undefined || url !== undefined, {
    path: ['token'],
    error: 'a server that the run starts draws its own token; give url too',
  });

const options = z.strictObject({
  seed: z.number().optional(),
  set: z.record(z.string(), z.unknown()).optional(),
  inputFolder: z.string().optional(),
  protocols: z.array(z.unknown()).optional(),
  plugins: z.array(z.string()).optional(),
  workers: z.int().min(1).max(MAX_WORKERS).optional(),
  nats: z.union([z.boolean(), nats], 'expected true, or an object with url, token, shards or attempts').optional(),
  out: z.string().optional(),
  force: z.boolean().optional(),
  signal: z.instanceof(AbortSignal).optional(),
} satisfies Record<keyof RunOptions, z.ZodType>);

/** For callers in JavaScript, whose misspelt option would otherwise be passed over. */
export function checkOptions(given: unknown): void {
  const findings = new Findings();
  validate(options, given, findings, ['options']);
  if (findings.errors.length === 0) return;
  throw new InputError(findings.errors.map(({ path, message }) => ({ message: `${path.join('.')}: ${message}` })));
}
