import { defineProtocol } from '../../core/protocol.ts';
import { packetsPerSecond } from '../shared/constant-rate-source.ts';
import { FULLEST, ladderOf } from './ladder.ts';
import { strataParams } from './params.ts';
import { receiverMachine } from './receiver-machine.ts';
import { StrataReceiver } from './receiver.ts';
import { strataSender } from './sender.ts';

export const strata = defineProtocol({
  name: 'strata',
  description: 'Thin layers that keep queues short, ride out radio loss, and take what TCP would beside it',
  delivery: 'multicast',
  params: strataParams,
  machines: { receiver: receiverMachine },
  plots: { queue: { title: 'Standing queue', unit: 's', style: 'line' } },
  figureKinds: { receiver: { roundTrip: 'time', capacity: 'rate' } },
  levelRates: (params) => ladderOf(params).rates.map((rate, index) => (index === 0 ? rate : rate / FULLEST)),
  peakPacketRate: ({ maxRate, packetSize }) => packetsPerSecond(maxRate, packetSize),
  video: ({ minRate, packetSize }) => ({ groups: 'layers', lowestRate: minRate, packetSize }),
  sender: strataSender,
  receiver: (host, params) => new StrataReceiver(host, params),
});
