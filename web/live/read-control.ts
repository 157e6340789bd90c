import type { IncomingMessage } from 'node:http';
import * as z from 'zod';
import type { LiveControl } from './live-status.ts';

const MOST_BYTES = 4096;

const control = z.union([
  z.strictObject({ action: z.enum(['pause', 'resume']) }),
  z.strictObject({ action: z.literal('speed'), speed: z.union([z.number().positive(), z.literal('max')]) }),
  z.strictObject({ action: z.literal('watch'), host: z.string() }),
]);

export const CONTROL_USAGE =
  'Send application/json: {"action":"pause"}, {"action":"resume"}, {"action":"speed","speed":10} or ' +
  '{"action":"watch","host":"NAME"}. A speed is above 0, or "max".';

/** Undefined for a request that is not a control. */
export async function readControl(request: IncomingMessage): Promise<LiveControl | undefined> {
  // A form on another site cannot send this type without the browser asking first.
  if (!/^application\/json\b/i.test(request.headers['content-type'] ?? '')) return undefined;
  try {
    let body = '';
    for await (const chunk of request.setEncoding('utf8')) if (body.length <= MOST_BYTES) body += chunk;
    return body.length > MOST_BYTES ? undefined : control.parse(JSON.parse(body));
  } catch {
    return undefined;
  }
}
