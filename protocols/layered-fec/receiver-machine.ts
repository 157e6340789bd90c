import { assign, setup } from 'xstate';
import type { Cell } from './grid.ts';

/** What the machine can ask of its receiver. */
export interface ReceiverEnv {
  readonly congestionThreshold: number;
  readonly wirelessThreshold: number;
  readonly topLayer: number;
  readonly topProtection: number;
  rateOf(subscription: Cell): number;
  subscribe(subscription: Cell): void;
  /** Starts the one-second loss reports afresh, or stops them. */
  watchLoss(watching: boolean): void;
}

interface Context extends Cell {
  readonly env: ReceiverEnv;
  readonly adapt: boolean;
  /** The highest rate that the latest probes found room for. */
  readonly provenRate: number;
}

interface Measurement {
  readonly congestionLoss: number;
  /** The protection that the estimated channel calls for. */
  readonly needed: number;
}

type ReceiverEvent =
  | { readonly type: 'probingBegan' }
  | ({ readonly type: 'probingEnded'; readonly provenRate: number } & Measurement)
  | ({ readonly type: 'loss'; readonly residualLoss: number } & Measurement);

interface Step {
  readonly context: Context;
  readonly event: ReceiverEvent;
}

const NOTHING_MEASURED: Measurement = { congestionLoss: 0, needed: 0 };
const measured = ({ event }: Step): Measurement => (event.type === 'probingBegan' ? NOTHING_MEASURED : event);
const provenRate = ({ context, event }: Step): number => (event.type === 'probingEnded' ? event : context).provenRate;
const residualLoss = ({ event }: Step): number => (event.type === 'loss' ? event.residualLoss : 0);

const isCongested = (step: Step): boolean => measured(step).congestionLoss > step.context.env.congestionThreshold;
const shortfall = (step: Step): number => measured(step).needed - step.context.protection;

/** Whether the probes found room for so many more video and FEC layers. */
function hasRoom(step: Step, layers: number, protections: number): boolean {
  const { env, layer, protection } = step.context;
  const target = { layer: layer + layers, protection: protection + protections };
  if (target.layer > env.topLayer || target.protection > env.topProtection) return false;
  return env.rateOf(target) <= provenRate(step);
}

/** Table 1 and figure 5, whose five moves are numbered below, and the two thresholds of section 4.2. */
export const receiverMachine = setup({
  types: {} as { context: Context; events: ReceiverEvent; input: Omit<Context, 'provenRate'> },
  delays: {
    // Long enough for a leave to take effect and the queue to drain.
    settlingTime: 2000,
  },
  guards: {
    isFixed: ({ context }) => !context.adapt,
    worseWithRoomForTwo: (step) => shortfall(step) >= 2 && hasRoom(step, 0, 2),
    worseWithRoom: (step) => shortfall(step) > 0 && hasRoom(step, 0, 1),
    worseWithoutRoom: (step) => shortfall(step) > 0 && step.context.layer > 0,
    better: (step) => shortfall(step) < 0,
    sameWithRoomForTwo: (step) => shortfall(step) === 0 && hasRoom(step, 2, 0),
    sameWithRoom: (step) => shortfall(step) === 0 && hasRoom(step, 1, 0),
    congested: (step) => isCongested(step) && step.context.layer > 0,
    congestedOnBaseLayer: (step) => isCongested(step) && step.context.protection > 0,
    underprotectedWithRoom: (step) =>
      residualLoss(step) > step.context.env.wirelessThreshold && shortfall(step) > 0 && hasRoom(step, 0, 1),
  },
  actions: {
    addTwoFecLayers: assign({ protection: ({ context }) => context.protection + 2 }),
    addFecLayer: assign({ protection: ({ context }) => context.protection + 1 }),
    dropFecLayer: assign({ protection: ({ context }) => context.protection - 1 }),
    addTwoVideoLayers: assign({ layer: ({ context }) => context.layer + 2 }),
    addVideoLayer: assign({ layer: ({ context }) => context.layer + 1 }),
    dropVideoLayer: assign({ layer: ({ context }) => context.layer - 1 }),
    rememberProbes: assign({ provenRate }),
    forgetProbes: assign({ provenRate: 0 }),
    subscribe: ({ context: { env, layer, protection } }) => env.subscribe({ layer, protection }),
    startLossReports: ({ context }) => context.env.watchLoss(true),
    stopLossReports: ({ context }) => context.env.watchLoss(false),
  },
}).createMachine({
  id: 'layered-fec',
  context: ({ input }) => ({ ...input, provenRate: 0 }),
  initial: 'settling',
  states: {
    settling: {
      entry: 'subscribe',
      after: { settlingTime: 'steady' },
      on: { probingBegan: 'probing' },
    },
    steady: {
      entry: 'startLossReports',
      exit: 'stopLossReports',
      on: {
        probingBegan: 'probing',
        loss: [
          { guard: 'isFixed' },
          { guard: 'congested', actions: ['dropVideoLayer', 'forgetProbes'], target: 'settling' },
          { guard: 'congestedOnBaseLayer', actions: ['dropFecLayer', 'forgetProbes'], target: 'settling' },
          { guard: 'underprotectedWithRoom', actions: 'addFecLayer', target: 'settling' },
        ],
      },
    },
    probing: {
      exit: 'rememberProbes',
      on: {
        probingEnded: [
          { guard: 'isFixed', target: 'steady' },
          // I
          { guard: 'worseWithRoomForTwo', actions: 'addTwoFecLayers', target: 'settling' },
          { guard: 'worseWithRoom', actions: 'addFecLayer', target: 'settling' },
          // II
          { guard: 'worseWithoutRoom', actions: ['dropVideoLayer', 'addFecLayer'], target: 'settling' },
          // III
          { guard: 'better', actions: 'dropFecLayer', target: 'settling' },
          // IV
          { guard: 'sameWithRoomForTwo', actions: 'addTwoVideoLayers', target: 'settling' },
          { guard: 'sameWithRoom', actions: 'addVideoLayer', target: 'settling' },
          // V
          { guard: 'congested', actions: 'dropVideoLayer', target: 'settling' },
          { guard: 'congestedOnBaseLayer', actions: 'dropFecLayer', target: 'settling' },
          { target: 'steady' },
        ],
      },
    },
  },
});
