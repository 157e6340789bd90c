/** TCP's timeout grows to a minute or so, and the trial looks for longer. */
const STILL_TRIES = { min: 1 };

/**
 * The checks that a protocol misses by its own design, each with the bound that holds in its place. `who` is matched
 * against the names of the contestants, and the first entry that fits counts.
 */
export const EXEMPTIONS = [
  {
    who: /^cbr\b/,
    trials: ['a very slow link'],
    checks: ['does not flood'],
    instead: { max: 1.1e6 },
    weakness: 'it starts at its full rate',
  },
  {
    who: /^cbr\b/,
    trials: ['a standing overload'],
    checks: ['backs off'],
    instead: { max: 1.05e6 },
    weakness: 'it never backs off',
  },
  {
    who: /^cbr\b/,
    trials: ['a slow and a fast receiver'],
    checks: ['spares the slow one'],
    instead: { max: 0.66 },
    weakness: 'it sends its 1 Mb/s into a line of 350 kb/s too',
  },
  {
    who: /^layered-fec adapt=false$/,
    trials: [
      'a long outage',
      'a step down',
      'a step up',
      'a slow and a fast receiver',
      'lost feedback',
      'a radio that loses a few packets',
      'reordering and duplicates',
      'packets and reports that come twice, or very late',
    ],
    checks: ['recovers', 'is served', 'takes the room', 'serves the fast one'],
    instead: { min: 280e3 },
    weakness: 'it keeps its first subscription',
  },
  {
    who: /^layered-fec\b/,
    trials: ['a late joiner'],
    checks: ['lets it catch up'],
    instead: { min: 280e3 },
    weakness: "all receivers probe at once, so the highest one's trains make the others' probes fail",
  },
  {
    who: /^layered-fec\b/,
    trials: ['a radio that loses most packets'],
    checks: ['keeps sending'],
    instead: { min: 280e3 },
    weakness: 'its strongest protection is made for a loss of 30%',
  },
  {
    who: /^w?halm\b/,
    trials: ['a very slow link', 'a deep queue that never marks'],
    checks: ['does not flood'],
    instead: { max: 4.3e6 },
    weakness: 'the TCP equation sets no limit until the first loss, which a long queue puts off',
  },
  {
    who: /^halm\b/,
    checks: ['backs off', 'spares the slow one'],
    trials: [
      'a step down',
      'a step down to a round rate',
      'a slow and a fast receiver',
      'lost feedback',
      'two sessions',
    ],
    instead: { max: 0.7 },
    weakness: 'a receiver does not try a layer out, but stays on it for the 15 s until the next control report',
  },
  {
    who: /^(rlm|w?halm)\b/,
    trials: ['two sessions'],
    checks: ['starves neither'],
    instead: { min: 28e3 },
    weakness: 'a session that holds a high layer does not give it up for one that holds a low one',
  },
  {
    who: /^(whalm classifier=none|wmfc-loss counting=report)$/,
    trials: ['a short outage on a long, fast path'],
    checks: ['recovers'],
    instead: { min: 400e3 },
    weakness: 'it counts every round trip of an outage as congestion, and its mean of those forgets slowly',
  },
  {
    who: /^wmfc( |$)/,
    trials: ['a standing overload'],
    checks: ['backs off'],
    instead: { max: 1.2e6 },
    weakness: 'it counts marks, and not the drops of a RED queue that is past its upper threshold',
  },
  {
    who: /^tcp variant=dctcp$/,
    trials: ['a standing overload'],
    checks: ['backs off'],
    instead: { max: 1.2e6 },
    weakness: 'its window is never cut below two packets, and RACK spares it the timeouts that would slow it further',
  },
  {
    who: /^strata$/,
    trials: ['a long outage', 'a short outage on a long, fast path'],
    checks: ['owns up to what the links drop'],
    instead: { min: 300 },
    weakness:
      'it leaves its layers after 2 s of silence, and what the link drops until the leave gets through is not its loss',
  },
  {
    who: /^strata$/,
    trials: ['a radio that loses most packets'],
    checks: ['keeps sending'],
    instead: { min: 60e3 },
    weakness: 'it takes a loss of more than a quarter for congestion',
  },
  {
    who: /^tcp .*bbr/,
    trials: ['a radio that loses most packets'],
    checks: ['keeps sending'],
    instead: STILL_TRIES,
    weakness: 'a probe that is a quarter faster cannot make up for a loss of more than a fifth',
  },
  {
    who: /^gcc$/,
    trials: ['a radio that loses most packets'],
    checks: ['keeps sending'],
    instead: { min: 140e3 },
    weakness: 'it takes a loss above a tenth for congestion',
  },
  {
    who: /^gcc$/,
    trials: ['a short outage on a long, fast path'],
    checks: ['recovers'],
    instead: { min: 400e3 },
    weakness: 'it starts again from one and a half times what arrives, and grows by 8% a second',
  },
  {
    who: /^gcc$/,
    trials: ['a late joiner', 'two sessions'],
    checks: ['lets it catch up', 'starves neither'],
    instead: { min: 60e3 },
    weakness: 'a full queue has no gradient, so a flow that has filled one holds it at a loss of up to a tenth',
  },
  {
    who: /^rlm\b/,
    trials: ['a radio that loses a few packets', 'a radio that loses most packets'],
    checks: ['is served', 'keeps sending'],
    instead: { min: 28e3 },
    weakness: 'it takes every loss for congestion, and falls to its base layer',
  },
  {
    who: /^(halm|whalm classifier=none|simulcast|dash|nada|tcp variant=(tahoe|reno))\b/,
    trials: ['a radio that loses a few packets'],
    checks: ['is served'],
    instead: { min: 90e3 },
    weakness: 'it takes a loss of a few per cent for congestion',
  },
  {
    who: /^(halm|simulcast|nada|whalm classifier=none)\b/,
    trials: ['a radio that loses most packets'],
    checks: ['keeps sending'],
    instead: { min: 90e3 },
    weakness: 'it takes every loss for congestion, and falls to its least rate',
  },
  {
    who: /^wmfc-loss\b/,
    trials: ['a radio that loses most packets'],
    checks: ['keeps sending'],
    instead: { min: 8e3 },
    weakness: 'it takes every loss for congestion, and falls to a packet or two a second',
  },
  {
    who: /^(tcp|dash)\b/,
    trials: ['a radio that loses most packets'],
    checks: ['keeps sending'],
    instead: STILL_TRIES,
    weakness: 'it takes every loss for congestion, and spends its time in timeouts',
  },
  {
    who: /^(halm|whalm classifier=none)\b/,
    trials: ['a radio that loses most packets'],
    checks: ['takes channel losses for wireless'],
    instead: { max: 0 },
    weakness: 'it has no classifier',
  },
  {
    who: /^rlm\b/,
    trials: ['reordering and duplicates', 'packets and reports that come twice, or very late'],
    checks: ['is served'],
    instead: { min: 200e3 },
    weakness: 'an experiment fails at the first gap, and it leaves the layer before the late packet can tell it better',
  },
  {
    who: /^tcp ecn=true$/,
    trials: ['packets and reports that come twice, or very late'],
    checks: ['backs off'],
    instead: { max: 0.75 },
    weakness: 'without SACK, each copy draws a duplicate ACK, and each of those lets one more packet go',
  },
];

export function exemptionFor(contestant, trial, check) {
  return EXEMPTIONS.find(
    ({ who, trials, checks }) => who.test(contestant.name) && checks.includes(check) && trials.includes(trial.name),
  );
}
