import { defineProtocol } from '../../core/protocol.ts';
import { packetsPerSecond } from '../shared/constant-rate-source.ts';
import { clientMachine } from './client-machine.ts';
import { clientManagerMachine } from './client-manager-machine.ts';
import { SimulcastClient } from './client.ts';
import { peakRate, simulcastParams } from './params.ts';
import { SimulcastServer } from './server.ts';

export const simulcast = defineProtocol({
  name: 'simulcast',
  description: 'Several streams of one video, whose rates and clients the server steers by RTCP reports',
  delivery: 'multicast',
  params: simulcastParams,
  machines: { sender: clientManagerMachine, receiver: clientMachine },
  plots: {
    streamRate: { title: 'Stream rates', unit: 'bps' },
    clients: { title: 'Clients on each stream', unit: 'clients' },
  },
  // A stream slows down to fit its clients.
  levelRates: ({ streams }) => streams.map(({ minRate }) => minRate),
  figureKinds: { session: { streamChanges: 'count', failedChanges: 'count' } },
  peakPacketRate: (params) => packetsPerSecond(peakRate(params), params.packetSize),
  video: ({ streams, packetSize }) => ({ groups: 'streams', lowestRate: streams[0].minRate, packetSize }),
  sender: (host, params) => new SimulcastServer(host, params),
  receiver: (host, params) => new SimulcastClient(host, params),
});
