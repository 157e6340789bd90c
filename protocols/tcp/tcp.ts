import { defineProtocol } from '../../core/protocol.ts';
import { bbrMachine } from '../../transport/tcp/congestion/bbr-machine.ts';
import { ReceiverPath } from '../../transport/tcp/path.ts';
import { TcpStack } from '../../transport/tcp/tcp-stack.ts';
import { SENDER_FIGURES, SENDER_PLOTS } from '../../transport/tcp/tcp-tally.ts';
import { tcpParams } from './params.ts';
import { TRANSFER_FIGURES, transferFigures } from './transfer-figures.ts';
import { Transfers } from './transfers.ts';

export const tcp = defineProtocol({
  name: 'tcp',
  description: 'Bulk transfers and short flows over TCP: Tahoe, Reno, NewReno, CUBIC, BBR or DCTCP',
  delivery: 'unicast',
  params: tcpParams,
  machines: { sender: bbrMachine },
  startsMachines: ({ variant }) => variant === 'bbr',
  plots: { ...SENDER_PLOTS, completionTime: { title: 'Completion time', unit: 's', style: 'points' } },
  figureKinds: { session: { ...SENDER_FIGURES, ...TRANSFER_FIGURES } },
  sender: (host, params) => new Transfers(host, params),
  receiver: (host, params) => new TcpStack(new ReceiverPath(host), params).listen(() => ({})),
  evaluate: (outcome) => ({ flow: transferFigures(outcome) }),
});
