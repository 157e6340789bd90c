// Runs an RLM scenario in either program, and gives its receivers in the one form that rlm-comparison.js measures.
import { runNs2 } from './run-ns2.js';

const SECOND = 1e9;
const BIN = 0.1 * SECOND;

/**
 * Notes in `histories` what ns-2 prints of a receiver. ns-2 counts a loss when a later packet shows the gap, so it
 * misses the last ones before a layer is left. The summary's `worstLoss` has those too, and is about a third higher.
 */
function watched(protocol, histories) {
  const receiver = (host, params) => {
    const endpoint = protocol.receiver(host, params);
    const [start, onData] = [host.now, endpoint.onData.bind(endpoint)];
    const counts = [{ packets: 0, lost: 0 }];
    histories.set(host.name, counts);
    endpoint.onData = (packet, lost) => {
      while (start + (counts.length - 1) * BIN <= host.now) counts.push({ ...counts.at(-1) });
      counts.at(-1).packets++;
      counts.at(-1).lost += lost;
      onData(packet, lost);
    };
    return endpoint;
  };
  return { ...protocol, receiver };
}

/** Takes this project's own modules, which a script and a test import differently. */
export function rlmRuns({ loadScenario, simulateNetwork, WorstLoss }) {
  function worstLossOf(counts) {
    const windows = new WorstLoss(new WorstLoss(new WorstLoss()));
    counts.slice(1).forEach(({ packets, lost }, bin) => {
      windows.addBin(packets - counts[bin].packets, lost - counts[bin].lost);
    });
    const [short, medium, long] = windows.rates(0, 0);
    return { 1: short, 10: medium, 100: long };
  }

  function inLayercast(scenario, seed) {
    const { network } = loadScenario(scenario, { seed });
    const histories = new Map();
    const sessions = network.sessions.map((one) => ({ ...one, protocol: watched(one.protocol, histories) }));
    const { records } = simulateNetwork({ ...network, sessions });
    return records.nodes.flatMap(({ node, receivers }) =>
      receivers.map(({ levels: { changeTimes, changeLevels } }) => {
        const host = network.nodes[node].name;
        const changes = changeTimes.map((time, index) => ({ time: time / SECOND, level: changeLevels[index] }));
        return { host, changes, worstLoss: worstLossOf(histories.get(host)) };
      }),
    );
  }

  function inNs2(scenario, seed) {
    const { receivers } = runNs2(loadScenario(scenario, { seed }).network);
    return receivers.map(({ host, changes, counts }) => ({ host, changes, worstLoss: worstLossOf(counts) }));
  }

  return { inLayercast, inNs2 };
}
