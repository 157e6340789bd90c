import type { Network, SessionSpec } from './network.ts';
import type { Time } from './time.ts';

/** No plug-in can have a built-in protocol's name. */
export const GATEWAY_PROTOCOL = 'udp';

/** Outside programs notice when a run falls behind, but a shorter hold-up is the noise of any machine. */
export const LAG_WORTH_TELLING_SECONDS = 0.1;

/** From when to when one end of a flow of programs was in use. Null if it never was. */
export type ProgramNotes = { readonly first: Time; readonly last: Time } | null;

/** Whether a session carries the datagrams of outside programs, between ports of this machine. */
export function isGateway({ protocol }: SessionSpec): boolean {
  return protocol.name === GATEWAY_PROTOCOL;
}

/** Whether a session is one that `layercast exec` added for its programs. */
export function isOfPrograms({ programs }: Network, session: number): boolean {
  return programs !== undefined && session >= programs.firstSession;
}

/** Whether packets come from outside, at times that the wall clock decides. */
export function hasOutsiders({ programs, sessions }: Network): boolean {
  return programs !== undefined || sessions.some(isGateway);
}

/** The scenario's `duration`. A run of programs can go on past it. */
export function sessionsEnd({ programs, duration }: Network): Time {
  return programs?.sessionsEnd ?? duration;
}
