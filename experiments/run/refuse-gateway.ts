import { InputError } from '../../core/errors.ts';
import { isGateway } from '../../core/gateway.ts';
import type { Network } from '../../core/network.ts';

/** The gateway's sockets belong to `layercast run`; anywhere else its session would carry nothing. */
export function refuseGateway({ sessions }: Network): void {
  const session = sessions.find(isGateway);
  if (session)
    throw new InputError(`session "${session.name}" is a UDP gateway, which needs "layercast run --realtime"`);
}
