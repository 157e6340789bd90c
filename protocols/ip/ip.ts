import * as z from 'zod';
import { defineProtocol } from '../../core/protocol.ts';
import { externalHalves, type Framing } from '../shared/external.ts';
import { ecnOf, flowHashOf, withEcn } from './datagram.ts';

/** A packet is one whole datagram. Queues see its ECN bits and its flow, and their marks are written into it. */
export const IP_FRAMING: Framing = {
  sizeOf: ({ length }) => length,
  headerOf: (payload) => ({ payload, ecn: ecnOf(payload), flowKey: flowHashOf(payload) }),
  bytesOf: ({ payload, ecn }) => withEcn(payload as Uint8Array, ecn),
  groups: [],
};

/** The IP datagrams of real programs. `layercast exec` adds its sessions, and no scenario can name it. */
export const ip = defineProtocol({
  name: 'ip',
  description: "Real programs' packets, measured from the first to the last between two hosts",
  delivery: 'either',
  params: z.strictObject({ packetSize: z.int() }),
  ...externalHalves(IP_FRAMING),
});
