// How real programs take part in a run: they call on a host's port as on a socket, and are handed what arrives there.
import type { Network, SessionSpec } from './network.ts';
import type { AnyProtocol, Endpoint } from './protocol.ts';

/** No plug-in can have a built-in protocol's name. */
export const GATEWAY_PROTOCOL = 'udp';

/** Outside programs notice when a run falls behind, but a shorter hold-up is the noise of any machine. */
export const LAG_WORTH_TELLING_SECONDS = 0.1;
export const LAG_ADVICE = 'close other programs, or lower the rates';

export type SocketCall =
  | { readonly type: 'send'; readonly group: number; readonly payload: Uint8Array }
  | { readonly type: 'join' | 'leave'; readonly group: number };

/** Every port is one, but the interface that plug-ins see leaves it out. */
export interface ExternalPort {
  output(payload: Uint8Array): void;
}

export interface ExternalEndpoint extends Endpoint {
  onCall?(call: SocketCall): void;
}

/** Whether a protocol only carries what outside programs send. */
export function isExternal(protocol: AnyProtocol): boolean {
  return 'external' in protocol;
}

/** Whether a session carries datagrams between UDP ports of this machine. */
export function isGateway({ protocol }: SessionSpec): boolean {
  return protocol.name === GATEWAY_PROTOCOL;
}

/** Whether the wall clock decides when packets come, or when the run ends. */
export function hasOutsiders({ openEnded, sessions }: Network): boolean {
  return openEnded === true || sessions.some(({ protocol }) => isExternal(protocol));
}
