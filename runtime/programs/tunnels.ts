// Node cannot open a network device, but it can open a UDP socket. So each host's one device is a VXLAN tunnel (RFC 7348)
// that ends at such a socket, and the kernel carries the packets without a process in between.
import type { Socket } from 'node:dgram';
import { MILLISECOND, type Time } from '../../core/time.ts';
import { finishChecksum, isDatagram } from '../../protocols/ip/datagram.ts';

/** Both addresses exist only within namespaces of their own. */
export const TUNNEL = { port: 4789, socketAddress: '192.0.2.1', kernelAddress: '192.0.2.2' } as const;
/** Every host's. The kernel drops a frame that comes from its own address, so the run has another. */
export const HOST_MAC = '02:00:00:00:00:01';
const RUN_MAC = '02:00:00:00:00:02';

const HEADER_BYTES = 22;
const HAS_IDENTIFIER = 0x08;
const IDENTIFIER_AT = 4;
const ETHER_TYPE_AT = 20;
const IPV4 = 0x0800;
/** A marker holds the time that it was sent, and is shorter than any frame. */
const MARKER = { bytes: 8, everyMilliseconds: 10 };

/** A tunnel's identifier is its host's node. */
function headerFor(node: number): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  header[0] = HAS_IDENTIFIER;
  header.writeUIntBE(node, IDENTIFIER_AT, 3);
  header.write(`${HOST_MAC}${RUN_MAC}`.replaceAll(':', ''), 8, 'hex');
  header.writeUInt16BE(IPV4, ETHER_TYPE_AT);
  return header;
}

/** The run's end of every host's tunnel. */
export class Tunnels {
  /** How long packets have lately waited to be read. Node cannot ask the kernel, so it sends itself markers among them. */
  backlog: Time = 0;
  private markedAt = 0;
  private readonly headers: Buffer[] = [];

  /** The kernel sends from any port. `sending` is connected to it, which lets Node send at once. */
  constructor(
    private readonly receiving: Socket,
    private readonly sending: Socket,
  ) {}

  listen(onDatagram: (node: number, datagram: Uint8Array) => void): void {
    this.receiving.on('message', (frame) => {
      const now = performance.now();
      if (frame.length === MARKER.bytes) return void (this.backlog = (now - frame.readDoubleLE()) * MILLISECOND);
      if (now >= this.markedAt + MARKER.everyMilliseconds) this.mark(now);
      if (frame.length <= HEADER_BYTES || frame.readUInt16BE(ETHER_TYPE_AT) !== IPV4) return;
      const datagram = frame.subarray(HEADER_BYTES);
      if (!isDatagram(datagram)) return;
      finishChecksum(datagram);
      onDatagram(frame.readUIntBE(IDENTIFIER_AT, 3), datagram);
    });
  }

  send(node: number, datagram: Uint8Array): void {
    this.sending.send([(this.headers[node] ??= headerFor(node)), datagram]);
  }

  private mark(now: number): void {
    const marker = Buffer.alloc(MARKER.bytes);
    marker.writeDoubleLE((this.markedAt = now));
    // One that cannot be sent leaves the last figure standing.
    this.receiving.send(marker, TUNNEL.port, TUNNEL.socketAddress, () => {});
  }
}
