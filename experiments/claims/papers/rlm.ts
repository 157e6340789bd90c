import type { Paper } from '../paper.ts';
import { latency, samplePath } from './rlm-one-receiver.ts';
import { fairQueuing, greedyReceiver, leaveLatency, priorityDrop } from './rlm-routers.ts';
import { convergence, manySessions, mixedBandwidths, red, sessionSize } from './rlm-scaling.ts';

export const rlm: Paper = {
  name: 'rlm',
  title: 'RLM',
  citation: 'McCanne, Jacobson and Vetterli, "Receiver-driven Layered Multicast", ACM SIGCOMM, 1996',
  fitted:
    "A loss threshold of 10% and a weight of 0.1 for RED's average queue. The paper gives neither; ns-2 has 25% and 0.002.",
  experiments: [
    samplePath,
    latency,
    sessionSize,
    mixedBandwidths,
    convergence,
    manySessions,
    red,
    greedyReceiver,
    priorityDrop,
    fairQueuing,
    leaveLatency,
  ],
};
