import * as z from 'zod';
import { COMBINATIONS, DIRECTIONS, FIGURE_KINDS, PLACES } from '../../core/descriptor.ts';
import { InputError } from '../../core/errors.ts';
import type { AnyProtocol, Lapse } from '../../core/protocol.ts';
import { isPlainObject } from '../../core/value.ts';
import { BUILT_IN_PROTOCOLS } from '../../protocols/registry.ts';
import { wrapProtocol } from './wrap-protocol.ts';

const isFunction = (value: unknown): boolean => typeof value === 'function';
const hook = (signature: string): z.ZodType => z.custom(isFunction, `must be a function: ${signature}`);
const machine = z.custom(
  (value) => isFunction(Object(value).getInitialSnapshot),
  'must be an XState 5 machine, from createMachine',
);
const words = z.string().max(2000).optional();
const figure = z.strictObject({
  kind: z.enum(FIGURE_KINDS),
  label: words,
  heading: words,
  better: z.enum(DIRECTIONS).optional(),
  combine: z.enum(COMBINATIONS).optional(),
  shown: z.enum(PLACES).optional(),
  meaning: words,
});
const kindOrFigure = z.preprocess((given) => (typeof given === 'string' ? { kind: given } : given), figure);
const kinds = z.record(z.string(), kindOrFigure).optional();
const NAME_RULE = 'must be lower-case letters, digits and hyphens, such as "my-protocol"';

const shape = {
  name: z.string(NAME_RULE).regex(/^[a-z0-9][a-z0-9-]{0,63}$/, NAME_RULE),
  description: z.string('must be a line of text'),
  delivery: z.enum(['multicast', 'unicast', 'either'], 'must be "multicast", "unicast" or "either"'),
  params: z.custom((value) => value instanceof z.ZodType, 'must be a zod 4 schema, such as z.object({})'),
  machines: z.strictObject({ receiver: machine.optional(), sender: machine.optional() }).optional(),
  startsMachines: hook('startsMachines(params)').optional(),
  plots: z
    .record(
      z.string(),
      z.strictObject({ title: z.string(), unit: z.string(), style: z.enum(['steps', 'line', 'points']).optional() }),
    )
    .optional(),
  figureKinds: z.strictObject({ receiver: kinds, session: kinds }).optional(),
  levelRates: hook('levelRates(params)').optional(),
  constantRate: hook('constantRate(params)').optional(),
  peakPacketRate: hook('peakPacketRate(params)').optional(),
  video: hook('video(params)').optional(),
  sender: hook('sender(host, params)'),
  receiver: hook('receiver(host, params)'),
  evaluate: hook('evaluate(outcome)').optional(),
};

function problemsOf(candidate: unknown): string[] {
  return (z.looseObject(shape).safeParse(candidate).error?.issues ?? []).map(({ path, message }) =>
    path.length === 0
      ? 'expected a protocol, made by defineProtocol, or a list of them'
      : `the protocol's ${path.join('.')}${message.startsWith('must') ? '' : ':'} ${message}`,
  );
}

/**
 * Checks the protocols that `source` gave, and puts them under watch. Their names must differ from the built-in and
 * the `earlier` ones.
 */
export function admitProtocols(
  candidates: readonly unknown[],
  source: string,
  earlier: readonly AnyProtocol[],
  atLoad: readonly Lapse[] = [],
): AnyProtocol[] {
  const problems = candidates.flatMap(problemsOf);
  if (problems.length > 0) throw new InputError(problems.map((message) => ({ source, message })));
  const protocols = candidates as AnyProtocol[];
  const names = [...BUILT_IN_PROTOCOLS, ...earlier, ...protocols].map(({ name }) => name);
  const taken = names.find((name, index) => names.indexOf(name) !== index);
  if (taken === undefined) return protocols.map((protocol) => wrapProtocol(protocol, Object.keys(shape), atLoad));
  throw new InputError([{ source, message: `there is already a protocol "${taken}"; rename this one` }]);
}

/** The default export, which is one protocol or a list; without one, the named exports that look like protocols. */
export function exportedProtocols(exports: Readonly<Record<string, unknown>>, source: string): unknown[] {
  const named = Object.values(exports).filter((value) => isPlainObject(value) && 'delivery' in value);
  const candidates = 'default' in exports ? [exports.default].flat() : named;
  if (candidates.length > 0) return candidates;
  throw new InputError([{ source, message: 'exports no protocol; end it with: export default defineProtocol({ … })' }]);
}
