import { defineProtocol, type PlotSpec } from '../../core/protocol.ts';
import type { VideoPlan } from '../../core/video.ts';
import { packetsPerSecond } from '../shared/constant-rate-source.ts';
import { evaluateSession } from './evaluate-session.ts';
import { asWhalm, type HalmParams, halmParams, type WhalmParams, whalmParams } from './params.ts';
import { receiverMachine } from './receiver-machine.ts';
import { senderMachine } from './sender-machine.ts';
import { WhalmReceiver } from './whalm-receiver.ts';
import { WhalmSender } from './whalm-sender.ts';

const plots: Record<string, PlotSpec> = {
  layerRates: { title: 'Cumulative layer rates', unit: 'bps' },
  sessionSize: { title: 'Estimated session size', unit: 'receivers' },
  controlPeriod: { title: 'Control period', unit: 's' },
  bandwidth: { title: 'Expected bandwidth and subscribed rate', unit: 'bps' },
  roundTrip: { title: 'Round-trip time', unit: 's', style: 'line' },
  lossEventRate: { title: 'Loss-event rate', unit: 'fraction', style: 'line' },
};

const shared = {
  delivery: 'multicast',
  machines: { receiver: receiverMachine, sender: senderMachine },
  plots,
  figureKinds: {
    receiver: {
      reports: 'count',
      roundTrip: 'time',
      lossEventRate: 'fraction',
      expectedBandwidth: { kind: 'rate', combine: 'pooled' },
    },
    session: {
      controlPeriod: 'time',
      periodsCutShort: 'count',
      fairnessIndex: 'number',
      optimalFairnessIndex: 'number',
      accuracy: 'fraction',
      accuracyCoverage: 'fraction',
      sessionSize: 'number',
      estimatedSessionSize: 'number',
      sessionSizeError: 'fraction',
      reports: 'count',
      feedbackRate: 'rate',
    },
  },
  peakPacketRate: ({ highestRate, packetSize }: WhalmParams | HalmParams): number =>
    packetsPerSecond(highestRate, packetSize),
  video: ({ lowestRate, packetSize }: WhalmParams | HalmParams): VideoPlan => ({
    groups: 'layers',
    lowestRate,
    packetSize,
  }),
} as const;

export const whalm = defineProtocol<WhalmParams>({
  ...shared,
  name: 'whalm',
  description: 'Layered multicast that fits its layer rates to a sample of the receivers, and discounts wireless loss',
  params: whalmParams,
  sender: (host, params) => new WhalmSender(host, params),
  receiver: (host, params) => new WhalmReceiver(host, params),
  evaluate: evaluateSession,
});

export const halm = defineProtocol<HalmParams>({
  ...shared,
  name: 'halm',
  description: "WHALM's forerunner: a fixed control period, and every loss taken for congestion",
  params: halmParams,
  sender: (host, params) => new WhalmSender(host, asWhalm(params)),
  receiver: (host, params) => new WhalmReceiver(host, asWhalm(params)),
  evaluate: (outcome) => evaluateSession({ ...outcome, params: asWhalm(outcome.params) }),
});
