import { defineProtocol } from '../../core/protocol.ts';
import { packetsPerSecond, startConstantRate } from '../shared/constant-rate-source.ts';
import { rlmParams } from './params.ts';
import { receiverMachine } from './receiver-machine.ts';
import { RlmReceiver } from './receiver.ts';

const sum = (rates: readonly number[]): number => rates.reduce((total, rate) => total + rate, 0);

/** McCanne, Jacobson and Vetterli, "Receiver-driven Layered Multicast", SIGCOMM 1996. */
export const rlm = defineProtocol({
  name: 'rlm',
  description: 'Receiver-driven layered multicast: receivers find their level by join experiments',
  delivery: 'multicast',
  params: rlmParams,
  machines: { receiver: receiverMachine },
  plots: {
    joinTimer: { title: 'Mean join timer of the next level', unit: 's' },
    detectionTime: { title: 'Detection time', unit: 's' },
    sessionSize: { title: 'Estimated session size', unit: 'receivers' },
  },
  figureKinds: { receiver: { estimatedSessionSize: 'number', detectionTime: 'time' } },
  levelRates: ({ layers }) => layers.map((_, index) => sum(layers.slice(0, index + 1))),
  peakPacketRate: ({ layers, packetSize }) => packetsPerSecond(sum(layers), packetSize),
  video: ({ layers, packetSize }) => ({ groups: 'layers', rates: layers, packetSize }),

  sender(host, { layers, packetSize }) {
    layers.forEach((rate, index) => {
      startConstantRate(host, { rate, packetSize, dither: true }, () => host.sendData(index + 1, packetSize));
    });
    return {};
  },

  receiver: (host, params) => new RlmReceiver(host, params),
});
