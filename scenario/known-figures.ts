// The numbers in each list of the summary, with their units.
import type { ExpectationSpec } from '../core/expectation.ts';
import type { FigureKind } from '../core/protocol.ts';

type Units = Readonly<Record<string, string>>;

const inUnit = (unit: string, names: string, prefix = ''): Units =>
  Object.fromEntries(names.split(' ').map((name) => [prefix + name, unit]));

export const KNOWN_FIGURES: Readonly<Record<ExpectationSpec['rows'], Units>> = {
  receivers: {
    ...inUnit('bps', 'throughput pathCapacity'),
    ...inUnit('fraction', 'lossRate worstLoss.1 worstLoss.10 worstLoss.100 residualLoss'),
    ...inUnit('s', 'meanDelay longestGap activeTime joinTime convergenceTime'),
    ...inUnit('s', 'p50 p95 p99 max', 'delay.'),
    ...inUnit('', 'packets lost visits level finalLevel bestLevel levelChanges fairnessIndex'),
    ...inUnit('', 'queue channel down', 'lostTo.'),
    ...inUnit('', 'queue channel down', 'lossGuesses.congestion.'),
    ...inUnit('', 'queue channel down', 'lossGuesses.wireless.'),
    ...inUnit('dB', 'psnr video.meanFramePsnr'),
    ...inUnit('s', 'startupDelay frozenSeconds', 'video.'),
    ...inUnit('', 'frames frameRate damagedFrames missingFrames freezes lateBytes corruptBytes', 'video.'),
  },
  sessions: { ...inUnit('bps', 'sendingRate controlRate'), ...inUnit('', 'receivers controlPackets jainIndex') },
  links: {
    utilization: 'fraction',
    ...inUnit('s', 'mean p50 p95 p99 max', 'queueDelay.'),
    ...inUnit('', 'offered delivered queueDrops downDrops channelLosses inFlight lossBursts retries marked meanQueue'),
  },
  cells: {
    ...inUnit('fraction', 'airtime collisionRate'),
    ...inUnit('fraction', 'down up broadcast collisions backoff', 'airtimeOf.'),
    ...inUnit('', 'stations frames collisions'),
  },
};

export const UNIT_OF_KIND: Readonly<Record<FigureKind, string>> = {
  count: '',
  'total time': 's',
  time: 's',
  rate: 'bps',
  fraction: 'fraction',
  number: '',
};
