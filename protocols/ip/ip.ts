import * as z from 'zod';
import type { GatewayHost, ReceiverHost } from '../../core/host.ts';
import { defineProtocol } from '../../core/protocol.ts';
import { withEcn } from './datagram.ts';

/** The IP datagrams of real programs. `layercast exec` adds its sessions, and no scenario can name it. */
export const ip = defineProtocol({
  name: 'ip',
  description: "Real programs' packets, measured from the first to the last between two hosts",
  delivery: 'either',
  params: z.strictObject({ packetSize: z.int() }),
  // A sender has no will of its own: its program decides what goes, and when.
  sender: () => ({}),
  receiver: (host) => ({
    onData: ({ payload, ecn }) => (host as ReceiverHost & GatewayHost).output(withEcn(payload as Uint8Array, ecn)),
  }),
});
