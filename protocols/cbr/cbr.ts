import * as z from 'zod';
import { param } from '../../core/param.ts';
import { defineProtocol } from '../../core/protocol.ts';
import { packetsPerSecond, startConstantRate } from '../shared/constant-rate-source.ts';

const DATA_GROUP = 1;

export const cbr = defineProtocol({
  name: 'cbr',
  description: 'Constant-rate traffic that never backs off; multicast when it has several receivers',
  delivery: 'either',
  params: z.strictObject({
    rate: param.rate().prefault('1Mbps'),
    packetSize: param.packetSize().default(1000),
    jitter: z.boolean().default(false).describe('Varies each gap by up to half either way.'),
  }),
  figureKinds: {},
  constantRate: ({ rate }) => rate,
  peakPacketRate: ({ rate, packetSize }) => packetsPerSecond(rate, packetSize),
  video: ({ rate, packetSize }) => ({ groups: 'layers', rates: [rate], packetSize }),

  sender(host, { rate, packetSize, jitter }) {
    startConstantRate(host, { rate, packetSize, dither: jitter }, () => host.sendData(DATA_GROUP, packetSize));
    return {};
  },

  receiver(host) {
    host.join(DATA_GROUP);
    return {};
  },
});
