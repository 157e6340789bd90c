import { InputError } from '../../core/errors.ts';
import { isGateway } from '../../core/gateway.ts';
import { say } from '../messages.ts';
import type { RunFeature } from '../run-feature.ts';

interface GatewayFlags {
  readonly gatewayListen?: string;
  readonly gatewayTarget?: string;
  /** Each of these can hold the run to the wall clock. */
  readonly realtime?: boolean;
  readonly live?: boolean;
  readonly speed?: number;
}

const LOOPBACK = '127.0.0.1';

export const gatewayFeature: RunFeature = {
  addFlags(command) {
    command
      .option('--gateway-listen <address>', `where udp sessions take datagrams in (default: ${LOOPBACK})`)
      .option('--gateway-target <address>', `where udp sessions send datagrams out (default: ${LOOPBACK})`);
  },

  async attach({ flags, scenario: { network } }) {
    const { gatewayListen, gatewayTarget, realtime, live, speed } = flags as GatewayFlags;
    const session = network.sessions.find(isGateway);
    if (session === undefined) {
      if (gatewayListen === undefined && gatewayTarget === undefined) return undefined;
      const flag = gatewayListen === undefined ? '--gateway-target' : '--gateway-listen';
      throw new InputError(`${flag} has no effect, since no session has protocol: udp; add one, or remove the flag`);
    }
    if (!realtime && (speed === undefined ? !live : speed !== 1)) {
      const fix = speed === undefined ? 'add --realtime' : 'use --realtime in place of --speed';
      throw new InputError(`session "${session.name}" is a gateway to outside programs, so ${fix}`);
    }
    const { UdpGateway } = await import('../../runtime/gateway/udp-gateway.ts');
    const addresses = { listen: gatewayListen ?? LOOPBACK, target: gatewayTarget ?? LOOPBACK };
    return UdpGateway.open(network, addresses, say);
  },
};
