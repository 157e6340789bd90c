import { defineProtocol } from '../../core/protocol.ts';
import { tcpParams } from './params.ts';
import { TcpReceiver } from './tcp-receiver.ts';
import { TcpSender } from './tcp-sender.ts';

export const tcp = defineProtocol({
  name: 'tcp',
  description: 'Bulk transfer over TCP Tahoe, Reno or NewReno, with ECN as an option',
  delivery: 'unicast',
  params: tcpParams,
  plots: {
    window: { title: 'Congestion window', unit: 'packets' },
    roundTrip: { title: 'Round-trip time', unit: 's', style: 'line' },
  },
  sender: (host, params) => new TcpSender(host, params),
  receiver: (host) => new TcpReceiver(host),
});
