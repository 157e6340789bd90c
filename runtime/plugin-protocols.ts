import * as z from 'zod';
import { InputError } from '../core/errors.ts';
import type { AnyProtocol } from '../core/protocol.ts';
import { isPlainObject } from '../core/value.ts';

const isFunction = (value: unknown): boolean => typeof value === 'function';
const hook = (signature: string): z.ZodType => z.custom(isFunction, `must be a function: ${signature}`);
const machine = z.custom(
  (value) => isFunction(Object(value).getInitialSnapshot),
  'must be an XState 5 machine, from createMachine',
);
const NAME_RULE = 'must be lower-case letters, digits and hyphens, such as "my-protocol"';

const shape = {
  name: z.string(NAME_RULE).regex(/^[a-z0-9][a-z0-9-]{0,63}$/, NAME_RULE),
  description: z.string('must be a line of text'),
  delivery: z.enum(['multicast', 'unicast', 'either'], 'must be "multicast", "unicast" or "either"'),
  params: z.custom((value) => value instanceof z.ZodType, 'must be a zod 4 schema, such as z.object({})'),
  machines: z.strictObject({ receiver: machine.optional(), sender: machine.optional() }).optional(),
  plots: z
    .record(
      z.string(),
      z.strictObject({ title: z.string(), unit: z.string(), style: z.enum(['steps', 'line', 'points']).optional() }),
    )
    .optional(),
  levelRates: hook('levelRates(params)').optional(),
  constantRate: hook('constantRate(params)').optional(),
  peakPacketRate: hook('peakPacketRate(params)').optional(),
  sender: hook('sender(host, params)'),
  receiver: hook('receiver(host, params)'),
  evaluate: hook('evaluate(outcome)').optional(),
};

function checked(candidate: unknown, source: string): AnyProtocol {
  const issues = z.looseObject(shape).safeParse(candidate).error?.issues ?? [];
  if (issues.length > 0) {
    const describe = ({ path, message }: z.core.$ZodIssue): string =>
      path.length === 0
        ? 'the default export must be a protocol, made by defineProtocol, or a list of them'
        : `the protocol's ${path.join('.')}${message.startsWith('must') ? '' : ':'} ${message}`;
    throw new InputError(issues.map((issue) => ({ source, message: describe(issue) })));
  }
  return candidate as AnyProtocol;
}

/** The default export, which is one protocol or a list; without one, the named exports that look like protocols. */
export function pluginProtocols(exports: Readonly<Record<string, unknown>>, source: string): AnyProtocol[] {
  const named = Object.values(exports).filter((value) => isPlainObject(value) && 'delivery' in value);
  const candidates = 'default' in exports ? [exports.default].flat() : named;
  if (candidates.length > 0) return candidates.map((candidate) => checked(candidate, source));
  throw new InputError([{ source, message: 'exports no protocol; end it with: export default defineProtocol({ … })' }]);
}
