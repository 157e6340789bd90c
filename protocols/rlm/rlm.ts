import { CONTROL_GROUP, type ReceiverHost } from '../../core/host.ts';
import { defineProtocol, type Endpoint } from '../../core/protocol.ts';
import { LONG_AGO } from '../../core/time.ts';
import { packetsPerSecond, startConstantRate } from '../shared/constant-rate-source.ts';
import { ExperimentLog } from './experiment-log.ts';
import { Message } from './messages.ts';
import { type RlmParams, rlmParams } from './params.ts';
import { OUTAGE, type Reception, receiverMachine } from './receiver-machine.ts';
import { SessionSize } from './session-size.ts';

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
  levelRates: ({ layers }) => layers.map((_, index) => sum(layers.slice(0, index + 1))),
  peakPacketRate: ({ layers, packetSize }) => packetsPerSecond(sum(layers), packetSize),
  video: ({ layers, packetSize }) => ({ groups: 'layers', rates: layers, packetSize }),

  sender(host, { layers, packetSize }) {
    layers.forEach((rate, index) => {
      startConstantRate(host, { rate, packetSize, dither: true }, () => host.sendData(index + 1, packetSize));
    });
    return {};
  },

  receiver,
});

function receiver(host: ReceiverHost, params: RlmParams): Endpoint {
  host.join(CONTROL_GROUP);
  const flowing = [false, ...params.layers.map(() => false)];
  const reception: Reception = { received: 0, lost: 0, flowing, heardAt: LONG_AGO, resumedAt: LONG_AGO };
  const experiments = new ExperimentLog(params.layers.length);
  const sessionSize = new SessionSize(host, params.controlBandwidth);
  const machine = host.startMachine(receiverMachine, { host, params, experiments, sessionSize, reception });

  return {
    onData({ group }, lost) {
      const { now } = host;
      if (now - reception.heardAt >= OUTAGE) reception.resumedAt = now;
      reception.heardAt = now;
      reception.received++;
      reception.flowing[group] = true;
      if (lost === 0) return;
      reception.lost += lost;
      // H and D ignore loss, and an event costs as much as fifty packets.
      if (machine.snapshot.hasTag('watchesLoss'))
        machine.send({ type: 'loss', received: reception.received, lost: reception.lost });
    },
    onControl({ flags, tag, source }) {
      if (flags === Message.presence) sessionSize.hear(source);
      else experiments.noteAnnouncement(host.now, tag, machine.snapshot.context.level);
    },
    figures: () => ({
      estimatedSessionSize: sessionSize.estimate,
      detectionTime: machine.snapshot.context.detectionTime,
    }),
  };
}
