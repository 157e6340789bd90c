import { dequal } from 'dequal';
import * as z from 'zod';
import { messageOf } from '../../core/errors.ts';
import type { AnyProtocol } from '../../core/protocol.ts';
import { withCommas } from '../../core/units.ts';
import { isPlainObject } from '../../core/value.ts';
import { LIMITS } from '../limits.ts';
import { suggest } from '../suggest.ts';
import type { Findings } from './findings.ts';
import { validateAsTyped } from './validate.ts';
import { valueAt } from './value-at.ts';

export interface SessionParams {
  readonly protocol: AnyProtocol;
  /** In base units, and frozen, since hosts in one process share them. */
  readonly params: unknown;
  /** As the resolved scenario spells them. */
  readonly written: unknown;
}

/** Finds a session's protocol and checks its parameters. It works on raw data, so other mistakes do not hide these. */
export function readParams(
  session: unknown,
  index: number,
  protocols: readonly AnyProtocol[],
  findings: Findings,
): SessionParams | undefined {
  const name = valueAt(session, ['protocol']);
  const given = valueAt(session, ['params']) ?? {};
  if (typeof name !== 'string' || !isPlainObject(given)) return undefined;
  const protocol = protocols.find((known) => known.name === name);
  if (protocol === undefined) {
    const advice = suggest(
      name,
      protocols.map((known) => known.name),
    );
    findings.error(
      ['sessions', index, 'protocol'],
      `unknown protocol "${name}"; ${advice} (--plugin FILE loads your own)`,
    );
    return undefined;
  }

  const path = ['sessions', index, 'params'];
  try {
    const schema = strict(protocol.params);
    const params = validateAsTyped(schema, given, findings, path);
    if (params === undefined) return undefined;
    const packetRate = protocol.peakPacketRate?.(params) ?? 0;
    if (packetRate > LIMITS.packetsPerSecond) {
      const limit = withCommas(LIMITS.packetsPerSecond);
      findings.error(
        path,
        `${withCommas(packetRate)} packets a second is past the limit of ${limit}; lower the rate or raise packetSize`,
      );
    }
    return { protocol, params: freeze(params), written: spell(schema, params) ?? given };
  } catch (error) {
    findings.error(path, `${protocol.name} failed while reading its parameters: ${messageOf(error)}`);
    return undefined;
  }
}

/** As a resolved scenario spells them. */
export function defaultParams({ params }: AnyProtocol): Readonly<Record<string, unknown>> {
  const { data } = params.safeParse({});
  const written = data === undefined ? undefined : spell(params, data);
  return isPlainObject(written) ? written : {};
}

/** A plug-in's plain `z.object` would drop a misspelt key in silence. */
function strict(schema: z.ZodType): z.ZodType {
  const object = schema as z.ZodObject;
  return object.def.type === 'object' && object.def.catchall === undefined ? object.strict() : schema;
}

/** With the defaults filled in, if the schema can write them so that they read back the same. */
function spell(schema: z.ZodType, params: unknown): unknown {
  try {
    const written: unknown = JSON.parse(JSON.stringify(z.encode(schema, params, { jitless: true })));
    return dequal(z.parse(schema, written, { jitless: true }), params) ? written : undefined;
  } catch {
    return undefined;
  }
}

function freeze(value: unknown): unknown {
  if (Array.isArray(value) || isPlainObject(value)) Object.values(Object.freeze(value)).forEach(freeze);
  return value;
}
