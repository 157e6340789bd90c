import * as z from 'zod';
import { GATEWAY_PROTOCOL } from '../../core/gateway.ts';
import { LARGEST_PACKET } from '../../core/param.ts';
import { defineProtocol } from '../../core/protocol.ts';
import { IP_UDP_BYTES } from '../../transport/rtp/rtp.ts';
import { externalHalves } from '../shared/external.ts';

export const DATA_GROUP = 1;
/** The ports below it belong to system services. */
const LOWEST_PORT = 1024;
export const HIGHEST_PORT = 65_535;
export const ANY_FREE_PORT = 0;

const port = z.int().min(LOWEST_PORT).max(HIGHEST_PORT);

// Only ports: which address is used is for the person who starts the run to say, never for a file.
const params = z.strictObject({
  inputPort: z
    .int()
    .max(HIGHEST_PORT)
    .refine(
      (value) => value >= LOWEST_PORT || value === ANY_FREE_PORT,
      `use ${LOWEST_PORT} or above, or 0 for any free port`,
    )
    .default(5004),
  outputPort: z
    .union([port, z.array(port).min(1)], { error: 'expected a port, or a list with one for each receiver' })
    .default(6004),
});

export type UdpParams = z.output<typeof params>;

/** Carries the UDP datagrams of outside programs, unchanged. runtime/gateway/ holds the sockets. */
export const udp = defineProtocol({
  name: GATEWAY_PROTOCOL,
  description: 'A gateway for the UDP datagrams of outside programs, under --realtime',
  delivery: 'either',
  params,
  figureKinds: {},
  ...externalHalves({
    sizeOf: ({ length }) => Math.min(LARGEST_PACKET, IP_UDP_BYTES + length),
    headerOf: (payload) => ({ payload }),
    bytesOf: ({ payload }) => payload ?? new Uint8Array(),
    groups: [DATA_GROUP],
  }),
});
