import * as z from 'zod';
import type { AnyProtocol } from '../core/protocol.ts';
import { EXTENSION_KEY } from './input/tidy.ts';
import { scenarioSchema } from './schema.ts';

type Schema = Record<string, unknown>;

const NUMBER_AS_TEXT = { type: 'string', pattern: '^\\s*[+.\\d]' };
const TRUTH_AS_TEXT = {
  type: 'string',
  pattern: `^(${['true', 'false', 'yes', 'no', 'on', 'off'].map(inAnyCase).join('|')})$`,
};
const SHORT_FORM = { type: ['string', 'number'] };

function inAnyCase(word: string): string {
  return word.replace(/\w/g, (letter) => `[${letter}${letter.toUpperCase()}]`);
}

/** Offers the plain spelling first, and keeps what an editor shows at the top. */
function alsoAs(schema: Schema, others: readonly Schema[]): Schema {
  if (others.length === 0) return schema;
  const { description, default: fallback, ...plain } = schema;
  return { description, default: fallback, anyOf: [plain, ...others] };
}

/** Adds the other spellings that a file may use. `mayBeEmpty` says that an optional key needs no value. */
function widen(schema: Schema, mayBeEmpty: boolean, key?: string, optional = false): Schema {
  const { type, properties, items, required = [] } = schema as Schema & { required?: string[] };
  const wide = { ...schema };
  if (properties) {
    const entries = Object.entries(properties as Record<string, Schema>);
    wide.properties = Object.fromEntries(
      entries.map(([name, inner]) => [
        name,
        widen(inner, mayBeEmpty && name !== 'set', name, !required.includes(name)),
      ]),
    );
  }
  if (items && !Array.isArray(items)) wide.items = widen(items as Schema, mayBeEmpty);
  // A choice that takes any text, as that of a rate does, has no other spellings.
  const isText = (option: Schema): boolean => option.type === 'string';
  for (const choice of ['anyOf', 'oneOf']) {
    const options = schema[choice] as Schema[] | undefined;
    wide[choice] = options?.map((option) =>
      options.some(isText) && option.type !== 'object' ? option : widen(option, mayBeEmpty),
    );
  }
  return alsoAs(wide, [
    ...(type === 'number' || type === 'integer' ? [NUMBER_AS_TEXT] : []),
    ...(type === 'boolean' ? [TRUTH_AS_TEXT] : []),
    ...(key === 'loss' || key === 'queue' ? [SHORT_FORM] : []),
    ...(mayBeEmpty && optional ? [{ type: 'null' }] : []),
  ]);
}

const asWritten = (schema: z.ZodType, mayBeEmpty: boolean): Schema =>
  widen(z.toJSONSchema(schema, { io: 'input', target: 'draft-7' }), mayBeEmpty);

/** The JSON Schema of a scenario file, for editors. A session's `params` follow its protocol. */
export function scenarioJsonSchema(protocols: readonly AnyProtocol[]): Schema {
  const schema = asWritten(scenarioSchema.extend({ sessions: scenarioSchema.shape.sessions.unwrap() }), true) as {
    required: string[];
    properties: { sessions: { items: { properties: Schema; allOf?: Schema[] } } };
  };
  // A scenario for real programs needs neither.
  schema.required = schema.required.filter((key) => key !== 'sessions' && key !== 'duration');
  const session = schema.properties.sessions.items;
  // Plug-ins add names, so these are only offered.
  session.properties.protocol = { type: 'string', examples: protocols.map(({ name }) => name) };
  session.allOf = protocols.map(({ name, description, params }) => ({
    if: { properties: { protocol: { const: name } }, required: ['protocol'] },
    // oxlint-disable-next-line unicorn/no-thenable -- JSON Schema's own keyword
    then: {
      properties: {
        params: { ...asWritten(params, false), type: ['object', 'null'], $schema: undefined, description },
      },
    },
  }));
  return { title: 'Layercast scenario', ...schema, patternProperties: { [EXTENSION_KEY.source]: {} } };
}
