import { mean } from './simulate.ts';

// Each trial draws its network, and holds every protocol to the same bounds. They are wide: a protocol that misses
// one has run away or locked up.

const MUCH_LOSS = 0.35;

/** Of the losses with this true cause, the share that got this guess. Only for a protocol that guesses. */
function classifies({ lossGuesses }, cause, guess, min) {
  const all = lossGuesses ? lossGuesses.congestion[cause] + lossGuesses.wireless[cause] : 0;
  return all < 100 ? {} : { [`takes ${cause} losses for ${guess}`]: { value: lossGuesses[guess][cause] / all, min } };
}

export const TRIALS = [
  {
    name: 'a very slow link',
    plan: (draw) => ({ duration: 60, capacity: draw(48e3, 96e3), limit: draw(30, 60) }),
  },
  {
    name: 'a deep queue that never marks',
    plan: (draw) => ({ duration: 60, capacity: draw(600e3, 1.2e6), limit: draw(600, 1200), neverMarks: true }),
  },
  {
    name: 'a long outage',
    plan(draw) {
      const [capacity, from] = [draw(1.1e6, 1.6e6), draw(11, 16)];
      const to = from + draw(70, 100);
      return {
        duration: to + 120,
        capacity,
        events: [
          [from, { up: false }],
          [to, { up: true }],
        ],
        checks: (run) => ({
          'shows the outage as loss': { value: run.of('viewer').worstLoss[10], min: 0.95 },
          recovers: { value: run.throughput('viewer', to + 80, to + 120), min: 0.3 * capacity },
        }),
      };
    },
  },
  {
    name: 'a short outage on a long, fast path',
    plan(draw) {
      const to = 30 + draw(4, 6);
      return {
        duration: to + 15,
        capacity: draw(8e6, 10e6),
        delay: draw(100, 150),
        limit: 300,
        neverMarks: true,
        events: [
          [30, { up: false }],
          [to, { up: true }],
        ],
        checks: (run) => ({
          recovers: { value: run.throughput('viewer', to + 10, to + 15), min: 0.25 * run.throughput('viewer', 25, 30) },
        }),
      };
    },
  },
  {
    name: 'a step down',
    plan(draw) {
      const low = draw(1.1e6, 1.6e6);
      return {
        duration: 160,
        capacity: draw(4.5e6, 5e6),
        events: [[draw(40, 50), { bandwidth: `${low}bps` }]],
        checks: (run) => ({
          'backs off': { value: run.loss('viewer', 90, 160), max: MUCH_LOSS },
          'is served': { value: run.throughput('viewer', 90, 160), min: 0.25 * low },
          ...classifies(run.of('viewer'), 'queue', 'congestion', 0.8),
        }),
      };
    },
  },
  {
    // With round rates a full queue keeps time with the sender's timers, and in some phases drops all that they send.
    name: 'a step down to a round rate',
    defaultsOnly: true,
    networks: 4,
    plan: (draw) => ({
      duration: 90,
      capacity: 5e6,
      events: [[draw(15, 20), { bandwidth: `${800 * draw(1, 2)}kbps` }]],
      checks: (run) => ({
        'backs off': { value: run.loss('viewer', 40, 90), max: MUCH_LOSS },
        ...classifies(run.of('viewer'), 'queue', 'congestion', 0.8),
      }),
    }),
  },
  {
    name: 'a step up',
    plan(draw) {
      const [low, capacity] = [draw(400e3, 480e3), draw(2e6, 3e6)];
      return {
        duration: 160,
        capacity,
        events: [
          [0, { bandwidth: `${low}bps` }],
          [draw(30, 50), { bandwidth: `${capacity}bps` }],
        ],
        checks: (run) => ({ 'takes the room': { value: run.throughput('viewer', 130, 160), min: 1.25 * low } }),
      };
    },
  },
  {
    name: 'a standing overload',
    plan(draw) {
      const capacity = draw(4e6, 5e6);
      const params = { rate: `${draw(1.05 * capacity, 1.15 * capacity)}bps`, jitter: true };
      return {
        duration: 160,
        capacity,
        limit: draw(40, 60),
        hosts: { viewer: {}, other: {} },
        sessions: [
          { receivers: ['viewer'] },
          { protocol: 'cbr', params, receivers: ['other'], start: `${draw(20, 30)}s` },
        ],
        checks: (run) => ({
          'backs off': {
            value: run.demand('viewer', 110, 160),
            max: 0.1 * capacity,
          },
          ...classifies(run.of('viewer'), 'queue', 'congestion', 0.8),
        }),
      };
    },
  },
  {
    name: 'a slow and a fast receiver',
    plan(draw) {
      const slow = draw(350e3, 450e3);
      return {
        duration: 150,
        capacity: draw(5e6, 6e6),
        hosts: { fast: {}, slow: { bandwidth: `${slow}bps`, delay: '10ms' } },
        limit: draw(16, 20),
        checks: (run) => ({
          'spares the slow one': { value: run.loss('slow', 60, 150), max: MUCH_LOSS },
          'serves the slow one': { value: run.throughput('slow', 60, 150), min: 0.25 * slow },
          'serves the fast one': { value: run.throughput('fast', 90, 150), min: 2 * slow },
        }),
      };
    },
  },
  {
    name: 'a late joiner',
    plan: (draw) => ({
      duration: 160,
      capacity: draw(1.1e6, 2e6),
      hosts: { early: {}, late: { up: false } },
      events: [[draw(25, 40), { up: true }, 'late']],
      checks: (run) => ({
        'lets it catch up': { value: run.throughput('late', 120, 160), min: 0.4 * run.throughput('early', 120, 160) },
      }),
    }),
  },
  {
    name: 'lost feedback',
    plan(draw) {
      const capacity = draw(1.1e6, 1.6e6);
      const lose = (rate) => ({ reverse: { loss: { rate } } });
      return {
        duration: 160,
        capacity,
        events: [
          [draw(2, 4), lose('100%')],
          [draw(30, 50), lose('0%')],
          [110, lose(`${draw(20, 40)}%`)],
        ],
        checks: (run) => ({
          recovers: { value: run.throughput('viewer', 110, 160), min: 0.3 * capacity },
          'backs off': { value: run.loss('viewer', 110, 160), max: MUCH_LOSS },
        }),
      };
    },
  },
  {
    name: 'two sessions',
    plan(draw) {
      const capacity = draw(1.5e6, 2.5e6);
      return {
        duration: 160,
        capacity,
        hosts: { first: {}, second: {} },
        sessions: [{ receivers: ['first'] }, { receivers: ['second'], start: `${draw(10, 40)}s` }],
        checks: (run) => ({
          'starves neither': {
            value: Math.min(run.throughput('first', 100, 160), run.throughput('second', 100, 160)),
            min: 0.1 * capacity,
          },
          'backs off': { value: run.loss('first', 100, 160), max: MUCH_LOSS },
        }),
      };
    },
  },
  {
    name: 'a radio that loses a few packets',
    plan(draw) {
      const capacity = draw(1.5e6, 2e6);
      return {
        duration: 100,
        capacity,
        hosts: { viewer: { loss: { rate: `${draw(2, 5)}%` } } },
        checks: (run) => ({ 'is served': { value: run.throughput('viewer', 60, 100), min: 0.25 * capacity } }),
      };
    },
  },
  {
    name: 'a radio that loses most packets',
    plan(draw) {
      const capacity = draw(1.5e6, 2e6);
      return {
        duration: 130,
        capacity,
        hosts: { viewer: { loss: { rate: `${draw(52, 65)}%` } } },
        checks: (run) => ({
          'keeps sending': { value: mean(run.offered().slice(60)), min: 0.2 * capacity },
          ...classifies(run.of('viewer'), 'channel', 'wireless', 0.5),
        }),
      };
    },
  },
  {
    name: 'reordering and duplicates',
    plan(draw) {
      const capacity = draw(1.1e6, 1.6e6);
      const neck = { reorder: { rate: `${draw(1, 3)}%`, by: `${draw(10, 30)}ms` }, duplicate: `${draw(5, 20)}%` };
      return {
        duration: 120,
        capacity,
        events: [[0, neck]],
        checks: (run) => ({
          'is served': { value: run.throughput('viewer', 60, 120), min: 0.25 * capacity },
          'backs off': { value: run.loss('viewer', 60, 120), max: MUCH_LOSS },
          'counts no copy': { value: run.throughput('viewer', 60, 120), max: 1.01 * capacity },
        }),
      };
    },
  },
  {
    name: 'packets and reports that come twice, or very late',
    plan(draw) {
      const capacity = draw(1.1e6, 1.6e6);
      const late = (rate) => ({ rate, by: `${draw(200, 600)}ms` });
      const reverse = { reorder: late('20%'), duplicate: '30%' };
      return {
        duration: 120,
        capacity,
        events: [[draw(10, 20), { reorder: late('1%'), duplicate: '100%', reverse }]],
        checks: (run) => ({
          'is served': { value: run.throughput('viewer', 60, 120), min: 0.25 * capacity },
          'backs off': { value: run.loss('viewer', 60, 120), max: MUCH_LOSS },
        }),
      };
    },
  },
  {
    // More than 16 bits can count in a second. The one short break ends a ramp that waits for loss.
    name: 'very many small packets',
    defaultsOnly: true,
    plan: (draw, { settings }) => ({
      duration: 12,
      capacity: 36e6,
      delay: 0.1,
      limit: 200,
      params: { packetSize: 56, ...('maxRate' in settings && { maxRate: `${draw(31e6, 33e6)}bps` }) },
      events: [
        [7, { up: false }],
        [7.0001, { up: true }],
      ],
      checks: (run) => ({
        'holds its rate': { value: run.throughput('viewer', 9, 12), min: 0.7 * run.throughput('viewer', 6, 7) },
      }),
    }),
  },
  {
    // The break loses a thousand packets in a row, and then a tenth of the ACKs are lost while it is repaired.
    name: 'a window of 10,000 packets',
    only: /^tcp (variant=(cubic|bbr|dctcp)|sack=true)$/,
    plan: () => ({
      duration: 10,
      capacity: 16e6,
      delay: 250,
      limit: 10_000,
      neverMarks: true,
      params: { packetSize: 100, initialWindow: 1000, maxWindow: 20_000, startWithin: '0s' },
      events: [
        [5, { up: false }],
        [5.05, { up: true, reverse: { loss: { rate: '10%' } } }],
      ],
      checks: (run) => ({
        'fills the path': { value: run.throughput('viewer', 4, 5), min: 0.95 * 16e6 },
        recovers: { value: run.throughput('viewer', 8, 10), min: 0.8 * 16e6 },
        'needs no timeout': { value: run.figures.timeouts, max: 0 },
        'repeats only what was lost': { value: run.figures.retransmissions, max: run.of('viewer').lost },
      }),
    }),
  },
];
