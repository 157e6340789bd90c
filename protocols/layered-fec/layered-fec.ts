import { defineProtocol, type Protocol } from '../../core/protocol.ts';
import { packetsPerSecond } from '../shared/constant-rate-source.ts';
import { HEADER_BYTES } from './header.ts';
import { layoutOf } from './layout.ts';
import { type LayeredFecParams, layeredFecParams } from './params.ts';
import { probeErrors } from './probe-errors.ts';
import { receiverMachine } from './receiver-machine.ts';
import { LayeredFecReceiver } from './receiver.ts';
import { residualLoss } from './residual-loss.ts';
import { LayeredFecSender } from './sender.ts';

export const layeredFec: Protocol<LayeredFecParams> = defineProtocol({
  name: 'layered-fec',
  description: 'Layered video with layered Reed-Solomon protection, chosen by probes embedded in the stream',
  delivery: 'multicast',
  params: layeredFecParams,
  machines: { receiver: receiverMachine },
  plots: {
    subscribedRate: { title: 'Subscribed rate, with FEC', unit: 'bps' },
    protection: { title: 'FEC level', unit: 'FEC layers' },
    probes: { title: 'Probes', unit: 'bps', style: 'points' },
    loss: { title: 'Loss as the receiver sees it', unit: 'fraction', style: 'line' },
  },
  figureKinds: {
    receiver: {
      repairedPackets: 'count',
      finalProtection: { kind: 'number', combine: 'last' },
      finalRate: { kind: 'rate', better: 'higher', combine: 'last' },
      blockFailure: { kind: 'fraction', better: 'lower', combine: 'pooled' },
      blocks: 'count',
      probes: 'count',
      wronglyPassed: 'count',
      wronglyFailed: 'count',
      probeError: { kind: 'fraction', better: 'lower', combine: 'pooled' },
      'channel.goodToBad': 'fraction',
      'channel.badToGood': 'fraction',
    },
    session: { holdBack: 'time' },
  },
  levelRates: (params) => params.layers.map((_, layer) => layoutOf(params).grid.totalRate({ layer, protection: 0 })),
  peakPacketRate(params) {
    const { grid } = layoutOf(params);
    const whole = grid.totalRate({ layer: grid.topLayer, protection: grid.topProtection });
    // Each subscription has padding of its own, at less than the whole grid's rate.
    const copies = params.probing === 'embedded' ? 1 : grid.cells.length;
    return packetsPerSecond(copies * whole, params.packetSize);
  },
  video: (params) => ({
    groups: 'layers',
    rates: params.layers,
    packetSize: params.packetSize,
    headerBytes: HEADER_BYTES,
    manual: true,
    holdBack: Math.max(...layoutOf(params).blockSpans),
  }),
  sender: (host, params) => new LayeredFecSender(host, params),
  receiver: (host, params) => new LayeredFecReceiver(host, params),
  evaluate: (outcome) => ({
    receivers: outcome.receivers.map((receiver) => ({ ...residualLoss(outcome, receiver), ...probeErrors(receiver) })),
  }),
});
