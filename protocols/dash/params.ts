import * as z from 'zod';
import { param } from '../../core/param.ts';
import { TCP_VARIANTS, type TcpSettings, VARIANT_DEFAULTS } from '../../transport/tcp/settings.ts';
import { TCP_HEADER_BYTES } from '../../transport/tcp/tcp-segment.ts';

const MOST_RUNGS = 100;

const shape = {
  ladder: z
    .array(param.rate())
    .min(1)
    .max(MOST_RUNGS)
    .refine(
      (rates) => rates.every((rate, index) => index === 0 || rate > rates[index - 1]),
      'must rise from each rate to the next; put them in order',
    )
    .prefault(['300kbps', '750kbps', '1.2Mbps', '1.85Mbps', '2.85Mbps', '4.3Mbps'])
    .describe("The video's rates, without headers, from the lowest up."),
  segment: param.period().prefault('2s').describe('How much video one request fetches.'),
  buffer: param.time().prefault('30s').describe('The most video that the player keeps ahead.'),
  variant: param.choice(TCP_VARIANTS).prefault('cubic').describe("TCP's congestion control."),
  packetSize: param
    .packetSize()
    .min(TCP_HEADER_BYTES + 1)
    .default(1000)
    .describe('Bytes on the wire, 40 of them headers.'),
  smallQueues: z.boolean().default(true).describe('The server holds packets back while its own link is busy.'),
};

const holdsTwoSegments = ({ buffer, segment }: { buffer: number; segment: number }): boolean => buffer >= 2 * segment;
const TOO_SMALL = { path: ['buffer'], error: 'must hold two segments; raise it, or shorten segment' };

/** Those of a player with any rule. */
export const playerParams = z.strictObject(shape).refine(holdsTwoSegments, TOO_SMALL);

export const dashParams = z
  .strictObject({
    ...shape,
    algorithm: param.choice(['bola-o', 'bola', 'throughput']).prefault('bola-o').describe('How it chooses each rate.'),
  })
  .refine(holdsTwoSegments, TOO_SMALL);

export type PlayerParams = z.output<typeof playerParams>;

interface Transport {
  readonly server: TcpSettings;
  readonly player: TcpSettings;
}

const transports = new WeakMap<PlayerParams, Transport>();

export function transportOf(params: PlayerParams): Transport {
  const { variant, packetSize, smallQueues } = params;
  if (!transports.has(params)) {
    const server = { ...VARIANT_DEFAULTS[variant], variant, packetSize, smallQueues, delayedAck: false };
    // BBR is a server's choice, and one request at a time needs no model of the path.
    transports.set(params, { server, player: variant === 'bbr' ? { ...server, variant: 'cubic' } : server });
  }
  return transports.get(params) as Transport;
}
