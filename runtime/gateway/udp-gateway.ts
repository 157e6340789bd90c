import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { isIP, isIPv6 } from 'node:net';
import type { Observation } from '../../core/actor.ts';
import { InputError, messageOf, RunError } from '../../core/errors.ts';
import type { Network } from '../../core/network.ts';
import { DATA_GROUP } from '../../protocols/udp/udp.ts';
import type { RunHandle } from '../run-handle.ts';
import { assignPorts, type PortMapping } from './assign-ports.ts';
import { ExternalPorts } from './external-ports.ts';

/** Holds a key frame's burst while the run has the processor. The system may grant less. */
const RECEIVE_BUFFER_BYTES = 4 << 20;
const BIND_ADVICE: Record<string, string> = {
  EADDRINUSE: 'the port is in use; choose another inputPort, or 0 for any free one',
  EADDRNOTAVAIL: 'this machine has no such address; change --gateway-listen',
};

interface GatewayAddresses {
  readonly listen: string;
  readonly target: string;
}

/** The sockets between a run's udp sessions and outside programs. */
export class UdpGateway {
  private readonly ports = new ExternalPorts();
  private readonly inputs: { mapping: PortMapping; socket: Socket }[] = [];
  private readonly sending: Socket;
  private lastSend = Promise.resolve();
  private isOpen = false;
  private hasWarned = false;

  /** Opens every port before the run starts, so that a port in use costs nothing. */
  static async open(
    network: Network,
    addresses: GatewayAddresses,
    tell: (message: string) => void,
  ): Promise<UdpGateway> {
    for (const [end, address] of Object.entries(addresses)) {
      if (isIP(address) === 0) throw new InputError(`--gateway-${end} takes an IP address, not "${address}"`);
    }
    const { inputs, outputs } = assignPorts(network);
    refuseLoops(inputs, outputs, addresses);
    const gateway = new UdpGateway(network, addresses, outputs, tell);
    try {
      for (const mapping of inputs) await gateway.listen(mapping);
      // Left to itself, a socket that sends would also listen on every interface.
      if (isLoopback(addresses.target)) await bind(gateway.sending, 0, addresses.target);
    } catch (error) {
      await gateway.close();
      throw error;
    }
    return gateway;
  }

  private constructor(
    private readonly network: Network,
    private readonly addresses: GatewayAddresses,
    private readonly outputs: readonly PortMapping[],
    private readonly tell: (message: string) => void,
  ) {
    for (const mapping of outputs) this.ports.listen(mapping, (payload) => this.send(payload, mapping.port));
    this.sending = this.socketFor(addresses.target);
  }

  begin(run: RunHandle): void {
    this.isOpen = true;
    this.ports.begin(run);
    const { listen, target } = this.addresses;
    const nameOf = ({ node }: PortMapping): string => this.network.nodes[node].name;
    for (const { mapping, socket } of this.inputs) {
      this.tell(`Gateway: ${url(listen, socket.address().port)} goes into ${nameOf(mapping)}`);
    }
    for (const mapping of this.outputs)
      this.tell(`Gateway: ${nameOf(mapping)} comes out at ${url(target, mapping.port)}`);
  }

  observe(observation: Observation): void {
    this.ports.observe(observation);
  }

  end(): void {
    for (const warning of this.ports.warnings) this.tell(`warning: ${warning}`);
  }

  async close(): Promise<void> {
    this.isOpen = false;
    this.ports.close();
    await this.lastSend;
    for (const { socket } of this.inputs) socket.close();
    this.sending.close();
  }

  private async listen(mapping: PortMapping): Promise<void> {
    const socket = this.socketFor(this.addresses.listen);
    this.inputs.push({ mapping, socket });
    await bind(socket, mapping.port, this.addresses.listen);
    socket.on('message', (payload) => this.ports.call(mapping, { type: 'send', group: DATA_GROUP, payload }));
  }

  private send(payload: Uint8Array, port: number): void {
    this.lastSend = new Promise((resolve) => {
      this.sending.send(payload, port, this.addresses.target, (error) => {
        if (error) this.warnOfLoss(error);
        resolve();
      });
    });
  }

  private socketFor(address: string): Socket {
    const socket = createSocket({ type: isIPv6(address) ? 'udp6' : 'udp4', recvBufferSize: RECEIVE_BUFFER_BYTES });
    return socket.on('error', (error) => this.isOpen && this.warnOfLoss(error));
  }

  private warnOfLoss(error: Error): void {
    if (!this.hasWarned) this.tell(`Gateway: datagrams are being lost outside the network: ${error.message}`);
    this.hasWarned = true;
  }
}

async function bind(socket: Socket, port: number, address: string): Promise<void> {
  try {
    await once(socket.bind(port, address), 'listening');
  } catch (error) {
    const reason = BIND_ADVICE[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new RunError(`the gateway cannot open ${url(address, port)}: ${reason}`);
  }
}

/** One session may feed another, but one that fed itself would pass each datagram round for ever. */
function refuseLoops(
  inputs: readonly PortMapping[],
  outputs: readonly PortMapping[],
  { listen, target }: GatewayAddresses,
): void {
  if (listen !== target && !isLoopback(target)) return;
  const loop = outputs.find(({ session, port }) =>
    inputs.some((mapping) => mapping.session === session && mapping.port === port),
  );
  if (loop === undefined) return;
  throw new InputError(`sessions.${loop.session}.params.outputPort: ${loop.port} is also its input; use another port`);
}

function isLoopback(address: string): boolean {
  return address.startsWith('127.') || address === '::1';
}

function url(address: string, port: number): string {
  return `udp://${isIPv6(address) ? `[${address}]` : address}:${port}`;
}
