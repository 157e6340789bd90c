import type { ReceiverHost, SenderHost } from './host.ts';
import type { FlowSpec, SessionSpec } from './network.ts';
import type { Endpoint } from './protocol.ts';

/**
 * What one host runs for one session. The host has a port for each of its flows, and the application binds an endpoint
 * to each, at the start of every visit. One that talks to many hosts keeps what its endpoints share.
 */
export interface Application {
  sender(port: SenderHost, session: SessionSpec, flow: FlowSpec): Endpoint;
  receiver(port: ReceiverHost, session: SessionSpec, flow: FlowSpec): Endpoint;
}

/** The two halves of the session's protocol. They share nothing, so this one object serves every host. */
export const PROTOCOL_APPLICATION: Application = {
  sender: (port, { protocol, params }) => protocol.sender(port, params) ?? {},
  receiver: (port, { protocol, params }) => protocol.receiver(port, params) ?? {},
};
