import type { Application } from './network.ts';

/** The two halves of the session's protocol. They share nothing, so this one object serves every host. */
export const PROTOCOL_APPLICATION: Application = {
  sender: (port, { protocol, params }) => protocol.sender(port, params) ?? {},
  receiver: (port, { protocol, params }) => protocol.receiver(port, params) ?? {},
};
