import type { RunFeature } from '../run-feature.ts';
import { collect } from '../scenario-flags.ts';

export const pcapFeature: RunFeature = {
  addFlags(command) {
    command.option(
      '--pcap <from:to>',
      'save the packets that a link delivers as FROM-to-TO.pcap in the results; repeat it for more links',
      collect,
    );
  },

  async attach({ flags, scenario, folder }) {
    if (flags.pcap === undefined) return undefined;
    const { Captures } = await import('../../results/pcap/captures.ts');
    const captures = new Captures(scenario.network, flags.pcap as readonly string[], folder);
    return {
      capture: captures.links,
      observe(observation) {
        if (observation.type === 'capture') captures.add(observation.link, observation.time, observation.packet);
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
