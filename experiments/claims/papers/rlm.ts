import type { Paper } from '../paper.ts';
import { latency, samplePath } from './rlm-one-receiver.ts';
import { fairQueuing, greedyReceiver, leaveLatency, priorityDrop } from './rlm-routers.ts';
import { convergence, manySessions, mixedBandwidths, red, sessionSize } from './rlm-scaling.ts';

export const rlm: Paper = {
  name: 'rlm',
  title: 'RLM',
  citation: 'McCanne, Jacobson and Vetterli, "Receiver-driven Layered Multicast", ACM SIGCOMM, 1996',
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
