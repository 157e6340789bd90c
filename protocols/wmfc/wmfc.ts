import { defineProtocol, type Protocol } from '../../core/protocol.ts';
import { packetsPerSecond } from '../shared/constant-rate-source.ts';
import { type Signal, type WmfcParams, wmfcParams } from './params.ts';
import { receiverMachine } from './receiver-machine.ts';
import { WmfcReceiver } from './receiver.ts';
import { senderMachine } from './sender-machine.ts';
import { WmfcSender } from './sender.ts';

// TCP-friendly wireless multimedia flow control, by Bae and Chong.

function steeredBy(signal: Signal, name: string, description: string): Protocol<WmfcParams> {
  return defineProtocol({
    name,
    description,
    delivery: 'unicast',
    params: wmfcParams,
    machines: { sender: senderMachine, receiver: receiverMachine },
    plots: {
      rate: { title: 'Target rate', unit: 'bps' },
      probability: { title: signal === 'marks' ? 'Mark probability' : 'Loss probability', unit: 'fraction' },
      roundTrip: { title: 'Round-trip time', unit: 's', style: 'line' },
    },
    figureKinds: {
      session: {
        meanProbability: { kind: 'fraction', combine: 'pooled' },
        meanRoundTrip: { kind: 'time', better: 'lower', combine: 'pooled' },
        backoffs: 'count',
      },
    },
    // Above its floor the links hold it back, so a high maxRate is harmless.
    peakPacketRate: ({ minRate, packetSize }) => packetsPerSecond(minRate, packetSize),
    video: ({ packetSize }) => ({ groups: 'streams', packetSize }),
    sender: (host, params) => new WmfcSender(host, params, signal),
    receiver: (host, params) => new WmfcReceiver(host, params, signal),
  });
}

export const wmfc = steeredBy('marks', 'wmfc', "TF-WMFC: a unicast stream at TCP's rate, steered by ECN marks alone");

export const wmfcLoss = steeredBy('losses', 'wmfc-loss', "TF-WMFC's counterpart that is steered by losses, as TFRC is");
