import type { ExternalEndpoint, ExternalPort } from '../../core/gateway.ts';
import type { Host, ReceiverHost, SenderHost } from '../../core/host.ts';
import type { Header, Packet } from '../../core/packet.ts';
import type { Protocol } from '../../core/protocol.ts';

/** How an outside program's bytes become a packet, and back. */
export interface Framing {
  sizeOf(bytes: Uint8Array): number;
  headerOf(bytes: Uint8Array): Header;
  bytesOf(packet: Packet): Uint8Array;
  /** Those that a receiver joins by itself, since its program cannot say. */
  readonly groups: readonly number[];
}

type ExternalHalves = Pick<Protocol<unknown>, 'sender' | 'receiver'> & { readonly external: true };

export function output(host: Host, bytes: Uint8Array): void {
  (host as Host & ExternalPort).output(bytes);
}

/** The halves of a protocol that decides nothing: a program outside the run says what is sent, and when. */
export function externalHalves({ sizeOf, headerOf, bytesOf, groups }: Framing): ExternalHalves {
  return {
    external: true,
    sender: (host: SenderHost): ExternalEndpoint => ({
      onCall(call) {
        if (call.type === 'send') host.sendData(call.group, sizeOf(call.payload), headerOf(call.payload));
      },
    }),
    receiver(host: ReceiverHost): ExternalEndpoint {
      for (const group of groups) host.join(group);
      return {
        onCall(call) {
          if (call.type !== 'send') host[call.type](call.group);
        },
        onData: (packet) => output(host, bytesOf(packet)),
      };
    },
  };
}
