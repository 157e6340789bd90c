import type { SessionSpec } from './network.ts';

/** No plug-in can have a built-in protocol's name. */
export const GATEWAY_PROTOCOL = 'udp';

/** Whether a session carries the datagrams of outside programs. */
export function isGateway({ protocol }: SessionSpec): boolean {
  return protocol.name === GATEWAY_PROTOCOL;
}
