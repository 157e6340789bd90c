import { InputError } from '../../core/errors.ts';
import { isGateway } from '../../core/gateway.ts';
import type { Network } from '../../core/network.ts';
import { ANY_FREE_PORT, HIGHEST_PORT, type UdpParams } from '../../protocols/udp/udp.ts';
import type { PortAddress } from './external-ports.ts';

/** RTP takes an even port, and leaves the next to RTCP (RFC 3550, section 11). */
const PORT_STEP = 2;

/** A host's port, and the UDP port of this machine that stands for it. */
export interface PortMapping extends PortAddress {
  readonly session: number;
  readonly port: number;
}

/** An input for each sender of a udp session and an output for each receiver, in the scenario's order. */
export function assignPorts(network: Network): { inputs: PortMapping[]; outputs: PortMapping[] } {
  const sessions = network.sessions.filter(isGateway);
  const mappings = sessions.map(({ id: session, params }) => {
    const { inputPort, outputPort } = params as UdpParams;
    const refuse = (key: string, message: string): never => {
      throw new InputError(`sessions.${session}.params.${key}: ${message}`);
    };
    const flows = network.flows.filter((flow) => flow.session === session);
    const inputs = flows.map(({ id: flow, sender: node }, index) => {
      return { session, flow, node, port: inputPort === ANY_FREE_PORT ? inputPort : inputPort + PORT_STEP * index };
    });
    const outputs = flows
      .flatMap(({ id: flow, receivers }) => Array.from(receivers.keys(), (node) => ({ session, flow, node })))
      .map((mapping, index) => ({
        ...mapping,
        port: Array.isArray(outputPort) ? outputPort[index] : outputPort + PORT_STEP * index,
      }));

    if (Array.isArray(outputPort) && outputPort.length !== outputs.length) {
      refuse('outputPort', `list one port for each receiver: ${outputs.length}, not ${outputPort.length}`);
    }
    for (const [key, list] of [['inputPort', inputs] as const, ['outputPort', outputs] as const]) {
      if (list.some(({ port }) => port > HIGHEST_PORT)) {
        refuse(key, `${list.length} hosts need ports past ${HIGHEST_PORT}; start lower`);
      }
    }
    return { inputs, outputs };
  });
  return { inputs: mappings.flatMap(({ inputs }) => inputs), outputs: mappings.flatMap(({ outputs }) => outputs) };
}
