import { assign, setup } from 'xstate';

export interface PlayerEnv {
  /** The most seconds that may be buffered when a request goes out. */
  readonly highWater: number;
  request(): void;
  noteStall(): void;
}

/** As they stood when the last segment arrived, in seconds and bits a second. */
interface Arrival {
  readonly buffered: number;
  readonly bitrate: number;
  readonly throughput: number;
}

interface Context extends Arrival {
  readonly env: PlayerEnv;
}

/** A player shows one segment while it fetches a later one. */
export const playerMachine = setup({
  types: {} as { context: Context; events: { readonly type: 'SEGMENT' } & Arrival; input: PlayerEnv },
  delays: {
    bufferEmpty: ({ context }) => 1000 * context.buffered,
    roomForSegment: ({ context }) => 1000 * Math.max(0, context.buffered - context.env.highWater),
  },
  actions: {
    fillBuffer: assign(({ event: { buffered, bitrate, throughput } }) => ({ buffered, bitrate, throughput })),
    request: ({ context }) => context.env.request(),
    noteStall: ({ context }) => context.env.noteStall(),
  },
}).createMachine({
  id: 'dash-player',
  context: ({ input: env }) => ({ env, buffered: 0, bitrate: 0, throughput: 0 }),
  type: 'parallel',
  states: {
    playback: {
      initial: 'starting',
      states: {
        starting: {
          description: 'Waits for the first segment.',
          on: { SEGMENT: { target: 'playing' } },
        },
        playing: {
          description: 'Shows what is in the buffer.',
          after: { bufferEmpty: { target: 'stalled' } },
          on: { SEGMENT: { target: 'playing', reenter: true } },
        },
        stalled: {
          description: 'The picture stands still until a whole segment has arrived.',
          entry: 'noteStall',
          on: { SEGMENT: { target: 'playing' } },
        },
      },
    },
    download: {
      initial: 'fetching',
      states: {
        fetching: {
          description: 'Has asked for one segment, at the rate that its rule chose.',
          entry: 'request',
          on: { SEGMENT: { target: 'resting', actions: 'fillBuffer' } },
        },
        resting: {
          description: 'Leaves the connection idle until another segment fits in the buffer.',
          after: { roomForSegment: { target: 'fetching' } },
        },
      },
    },
  },
});
