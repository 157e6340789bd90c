import type { DatagramFormat } from '../../results/pcap/pcap-writer.ts';
import type { RunFeature } from '../run-feature.ts';
import { collect } from '../scenario-flags.ts';
import { findLink } from './find-link.ts';

export const pcapFeature: RunFeature = {
  addFlags(command) {
    command.option(
      '--pcap <from:to>',
      'save the packets that a link delivers as FROM-to-TO.pcap in the results; repeat it for more links',
      collect,
    );
  },

  async attach({ flags, scenario: { network }, folder }) {
    if (flags.pcap === undefined) return undefined;
    const { Captures } = await import('../../results/pcap/captures.ts');
    const { datagramLength, encodeDatagram } = await import('../../protocols/datagrams/encode-datagram.ts');
    const links = (flags.pcap as readonly string[]).map((text) => findLink(network, text));
    const format: DatagramFormat = {
      length: (packet) => datagramLength(packet, network),
      encode: (datagram, packet) => encodeDatagram(datagram, packet, network),
    };
    let captures = new Captures(network, links, folder, format);
    return {
      capture: captures.links,
      observe(observation) {
        if (observation.type === 'capture') captures.add(observation.link, observation.time, observation.packet);
      },
      startOver() {
        captures.close();
        captures = new Captures(network, links, folder, format);
      },
      closeFiles: () => captures.close() === undefined,
      end() {
        const failure = captures.close();
        if (failure) throw failure;
      },
      close: () => void captures.close(),
    };
  },
};
