import { SECOND } from '../core/time.ts';

const MEGABYTE = 1_000_000;
const HOUR = 3600 * SECOND;

/** Each is far above real use, and is there to turn a slip into a quick, clear refusal. */
export const LIMITS = {
  scenarioBytes: 16 * MEGABYTE,
  traceBytes: 100 * MEGABYTE,
  nesting: 32,
  /** Values in a file once its aliases are expanded. */
  values: 3_000_000,
  nameLength: 200,
  nodes: 250_000,
  links: 500_000,
  /** Summed over the sessions. */
  receivers: 500_000,
  /** Of all receivers that churn or zap. */
  visits: 2_000_000,
  /** Links in all receivers' paths. */
  routeSteps: 20_000_000,
  /** Of a router's way to a sender, as links change. */
  routeUpdates: 20_000_000,
  /** Events times the links that each changes. */
  linkChanges: 2_000_000,
  /** Starts of the events that have `every`, in all. */
  repeats: 100_000,
  /** In one list of packets to lose. */
  listedPackets: 100_000,
  duration: 7 * 24 * HOUR,
  delay: HOUR,
  bandwidth: 1e12,
  cost: { least: 0.001, most: 1e9 },
  queuedPackets: 10_000_000,
  queuedBytes: 10_000 * MEGABYTE,
  retries: 100,
  /** For one sender. */
  packetsPerSecond: 10_000_000,
  /** Bins times the links and receivers that have a series. */
  seriesBins: 30_000_000,
  detailedHosts: 1000,
  /** With real programs. Each has flows to all the others. */
  programHosts: 100,
} as const;
