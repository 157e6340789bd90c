import * as z from 'zod';
import type { AnyProtocol } from '../core/protocol.ts';
import { scenarioSchema } from './schema.ts';

type Schema = Record<string, unknown>;

const asWritten = (schema: z.ZodType): Schema => z.toJSONSchema(schema, { io: 'input', target: 'draft-7' });

/** The JSON Schema of a scenario file, for editors. A session's `params` follow its protocol. */
export function scenarioJsonSchema(protocols: readonly AnyProtocol[]): Schema {
  const schema = asWritten(scenarioSchema) as {
    properties: { sessions: { items: { properties: Schema; allOf?: Schema[] } } };
  };
  const session = schema.properties.sessions.items;
  // Plug-ins add names, so these are only offered.
  session.properties.protocol = { type: 'string', examples: protocols.map(({ name }) => name) };
  session.allOf = protocols.map(({ name, description, params }) => ({
    if: { properties: { protocol: { const: name } }, required: ['protocol'] },
    // oxlint-disable-next-line unicorn/no-thenable -- JSON Schema's own keyword
    then: { properties: { params: { ...asWritten(params), $schema: undefined, description } } },
  }));
  return { title: 'Layercast scenario', ...schema };
}
