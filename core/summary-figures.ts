// The figures that the summary has whatever the protocol. `npm run docs` writes the manual's reference from these.
import { type Descriptor, describeFigures, type FigureSpec } from './descriptor.ts';

const lowCount = (label: string, meaning: string): FigureSpec => ({ kind: 'count', label, better: 'lower', meaning });
const lowTime = (label: string, meaning: string): FigureSpec => ({ kind: 'time', label, better: 'lower', meaning });

const worstLoss = (seconds: number): FigureSpec => ({
  kind: 'fraction',
  label: `Worst loss in ${seconds} s`,
  better: 'lower',
  combine: 'max',
  meaning:
    'The highest loss rate in any window of that many seconds. A window slides over the time present, in steps of a tenth of its length.',
});

const delay = (label: string): FigureSpec => ({
  ...lowTime(label, 'Percentiles of the one-way delay, and its maximum.'),
  combine: 'pooled',
});

const LOSS_CAUSES = 'The true causes of `lost`: a queue, loss on the channel, or an outage.';

const guesses = Object.fromEntries(
  ['congestion', 'wireless'].flatMap((guess) =>
    ['queue', 'channel', 'down'].map((cause) => [`lossGuesses.${guess}.${cause}`, 'count' as const]),
  ),
);

const RECEIVERS = describeFigures({
  throughput: {
    kind: 'rate',
    better: 'higher',
    shown: 'everywhere',
    meaning: 'The bits of its data packets, with headers and without duplicates, over `activeTime`.',
  },
  pathCapacity: {
    kind: 'rate',
    meaning: 'The [capacity](#capacity) of its path, as a mean over the time that it was present.',
  },
  packets: { kind: 'count', better: 'higher', meaning: 'Data packets received.' },
  lost: lowCount(
    'Lost packets',
    'Data packets dropped on their way to it while it was subscribed. A loss counts when the packet is dropped, even if the protocol never sees it.',
  ),
  'lostTo.queue': lowCount('Lost to queues', LOSS_CAUSES),
  'lostTo.channel': lowCount('Lost to channels', LOSS_CAUSES),
  'lostTo.down': lowCount('Lost to outages', LOSS_CAUSES),
  lossRate: {
    kind: 'fraction',
    label: 'Loss',
    better: 'lower',
    combine: 'pooled',
    shown: 'everywhere',
    meaning: '`lost / (packets + lost)`.',
  },
  residualLoss: {
    kind: 'fraction',
    heading: 'After FEC',
    better: 'lower',
    combine: 'pooled',
    shown: 'everywhere',
    meaning: 'The loss that is left after repair, with [layered FEC](protocols/layered-fec.md).',
  },
  'worstLoss.1': { ...worstLoss(1), shown: 'studies' },
  'worstLoss.10': worstLoss(10),
  'worstLoss.100': worstLoss(100),
  longestGap: {
    ...lowTime('Longest gap', 'The longest time without a data packet, within one visit.'),
    combine: 'max',
    shown: 'everywhere',
  },
  meanDelay: { ...lowTime('Delay', 'The mean one-way delay of its packets.'), combine: 'pooled', shown: 'everywhere' },
  'delay.p50': delay('Median delay'),
  'delay.p95': { ...delay('95th percentile of delay'), shown: 'studies' },
  'delay.p99': delay('99th percentile of delay'),
  'delay.max': { ...delay('Longest delay'), combine: 'max' },
  routeChanges: lowCount(
    'Route changes',
    'How often its path from the sender changed while it was present. It is 0 without [`routing`](routing.md).',
  ),
  visits: { kind: 'count', meaning: 'How often it joined. One that neither churns nor zaps has one visit.' },
  activeTime: { kind: 'total time', meaning: 'How long it was present.' },
  joinTime: {
    ...lowTime('Join time', 'The mean wait from joining to the first data packet.'),
    combine: 'pooled',
  },
  level: {
    kind: 'number',
    better: 'higher',
    shown: 'studies',
    meaning: 'The level that it held longest. A level is a number of layers, or a stream counted from 1.',
  },
  levelChanges: lowCount('Changes of level', 'How often its level changed. Joining and leaving are no changes.'),
  finalLevel: {
    kind: 'number',
    better: 'higher',
    combine: 'last',
    meaning:
      'The level that it held longest in the last tenth of the run. If it had left by then, this is its last level; or `level`, if not all its changes were recorded.',
  },
  bestLevel: {
    kind: 'number',
    meaning:
      'The highest level that fits in `pathCapacity`, with no other traffic. If an event changed the path for good before the last tenth of its time, the capacity since then counts.',
  },
  convergenceTime: {
    ...lowTime(
      'Convergence time',
      'The mean time from joining until it settled at `bestLevel`. It has settled once it has not fallen below that level for 30 s, or until it left. It may try higher levels, but not for 30 s on end, nor for most of the time.',
    ),
    heading: 'Settled in',
    combine: 'pooled',
    shown: 'everywhere',
  },
  fairnessIndex: {
    kind: 'number',
    better: 'higher',
    combine: 'pooled',
    shown: 'studies',
    meaning: 'Its rate over the rate that it could have had, with [WHALM](protocols/whalm.md).',
  },
  ...guesses,
  psnr: {
    kind: 'number',
    unit: 'dB',
    label: 'PSNR',
    better: 'higher',
    shown: 'everywhere',
    meaning: 'The quality of its picture. [Video](video.md) explains this, and the figures under `video`.',
  },
  'video.meanFramePsnr': { kind: 'number', unit: 'dB', label: 'Mean PSNR of the frames', better: 'higher' },
  'video.startupDelay': { kind: 'time', label: 'Start-up', better: 'lower', combine: 'pooled', shown: 'everywhere' },
  'video.frames': { kind: 'count', label: 'Frames due' },
  'video.frameRate': { kind: 'number', label: 'Frame rate', better: 'higher' },
  'video.damagedFrames': { kind: 'count', label: 'Damaged frames', better: 'lower' },
  'video.missingFrames': { kind: 'count', label: 'Missing frames', better: 'lower' },
  'video.freezes': { kind: 'count', label: 'Freezes', better: 'lower' },
  'video.frozenSeconds': { kind: 'total time', label: 'Frozen', better: 'lower' },
  'video.lateBytes': { kind: 'count', label: 'Late bytes', better: 'lower' },
  'video.corruptBytes': { kind: 'count', label: 'Corrupt bytes', better: 'lower' },
});

const CONTROL = 'Reports, acknowledgements and the like, from both ends.';

const SESSIONS = describeFigures({
  receivers: { kind: 'count', meaning: 'How many receivers it has.' },
  sendingRate: { kind: 'rate', combine: 'sum', meaning: 'The rate of data, summed over its senders.' },
  controlPackets: { kind: 'count', meaning: CONTROL },
  controlRate: { kind: 'rate', label: 'Control traffic', combine: 'sum', meaning: CONTROL },
  jainIndex: {
    kind: 'number',
    label: 'Jain’s index',
    better: 'higher',
    meaning: "Jain's fairness index of its receivers' throughputs: 1 if all are equal, and 1/n if one has everything.",
  },
});

const wait = (label: string): FigureSpec => ({
  ...lowTime(
    label,
    'The wait from offer to first bit, of the packets that were sent. On a trace, the packet at the head of the queue counts as being sent.',
  ),
  combine: 'pooled',
});

const LINKS = describeFigures({
  utilization: {
    kind: 'fraction',
    heading: 'Load',
    shown: 'everywhere',
    meaning: 'The bits sent, over the bits that the link could have sent had it been up throughout.',
  },
  meanQueue: {
    kind: 'number',
    better: 'lower',
    shown: 'everywhere',
    meaning: 'The number of waiting packets, as a mean over time.',
  },
  'queueDelay.mean': { ...wait('Mean wait'), heading: 'Mean delay', shown: 'everywhere' },
  'queueDelay.p50': { ...wait('Median wait'), shown: 'studies' },
  'queueDelay.p95': { ...wait('95th percentile of wait'), shown: 'studies' },
  'queueDelay.p99': { ...wait('99th percentile of wait'), heading: '99% delay', shown: 'everywhere' },
  'queueDelay.max': { ...wait('Longest wait'), combine: 'max' },
  offered: { kind: 'count', meaning: 'Packets that came to the link.' },
  delivered: { kind: 'count', meaning: 'Those that reached its far end.' },
  queueDrops: { ...lowCount('Queue drops', 'Those that its queue dropped.'), heading: 'Drops', shown: 'everywhere' },
  channelLosses: {
    ...lowCount('Channel losses', 'Those lost on the channel.'),
    heading: 'Channel',
    shown: 'everywhere',
  },
  downDrops: { ...lowCount('Lost to outages', 'Those lost to an outage.'), heading: 'Down', shown: 'everywhere' },
  inFlight: { kind: 'count', meaning: 'Those still queued or on the wire at the end.' },
  lossBursts: lowCount('Bursts of loss', 'Runs of consecutive channel losses.'),
  retries: lowCount('Retries', 'Packets that the link sent again after a loss on the channel.'),
  marked: { kind: 'count', label: 'Marks', shown: 'everywhere', meaning: 'Packets that its queue marked with ECN.' },
  reordered: { kind: 'count', meaning: 'Of the delivered packets, those that `reorder` made late.' },
  duplicated: {
    kind: 'count',
    meaning: 'Of the delivered packets, those that came twice. `delivered` counts them once.',
  },
});

const airtimeParts = Object.fromEntries(
  ['down', 'up', 'broadcast', 'collisions', 'backoff'].map((use): [string, FigureSpec] => [
    `airtimeOf.${use}`,
    { kind: 'fraction', meaning: 'The parts of `airtime`.' },
  ]),
);

const CELLS = describeFigures({
  stations: { kind: 'count', meaning: 'How many stations it has.' },
  airtime: {
    kind: 'fraction',
    label: 'Cell’s airtime',
    shown: 'studies',
    meaning: 'The share of the time that the medium was busy; 1 in a full cell.',
  },
  ...airtimeParts,
  frames: { kind: 'count', meaning: 'Frames sent. Every try counts.' },
  collisions: lowCount('Collisions', 'Times that several frames were sent at once.'),
  collisionRate: { kind: 'fraction', better: 'lower', meaning: 'The share of `frames` that were in a collision.' },
});

/** By the list of the summary that has them. */
export const SUMMARY_FIGURES: Readonly<Record<'receivers' | 'sessions' | 'links' | 'cells', readonly Descriptor[]>> = {
  receivers: RECEIVERS,
  sessions: SESSIONS,
  links: LINKS,
  cells: CELLS,
};
