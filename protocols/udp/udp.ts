import * as z from 'zod';
import { GATEWAY_PROTOCOL } from '../../core/gateway.ts';
import type { GatewayHost, Host } from '../../core/host.ts';
import { LARGEST_PACKET } from '../../core/param.ts';
import { defineProtocol } from '../../core/protocol.ts';
import { IP_UDP_BYTES } from '../../transport/rtp/rtp.ts';

const DATA_GROUP = 1;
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
  sender(host) {
    outsideOf(host).onInput((payload) => {
      host.sendData(DATA_GROUP, Math.min(LARGEST_PACKET, IP_UDP_BYTES + payload.length), { payload });
    });
    return {};
  },
  receiver(host) {
    host.join(DATA_GROUP);
    return { onData: ({ payload }) => outsideOf(host).output(payload ?? new Uint8Array()) };
  },
});

/** Every host is one, but the interface that other protocols see leaves it out. */
function outsideOf(host: Host): GatewayHost {
  return host as Host & GatewayHost;
}
