/**
 * The checks that a protocol misses by its own design. `who` is matched against the names of the contestants. Without
 * `trials` it holds for all of them. With `instead` the check stays, at that bound.
 */
export const EXEMPTIONS = [
  {
    who: /^cbr\b/,
    checks: ['does not flood', 'backs off', 'spares the slow one'],
    weakness: 'it never backs off',
  },
  {
    who: /^layered-fec adapt=false$/,
    checks: ['recovers', 'is served', 'takes the room', 'serves the fast one'],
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
    trials: ['a late joiner'],
    checks: ['lets it catch up'],
    instead: { min: 60e3 },
    weakness: 'a full queue has no gradient, so a flow that has filled one holds it at a loss of up to a tenth',
  },
  {
    who: /^(rlm|halm|simulcast|tcp(?!.*bbr)|dash|nada|wmfc-loss|whalm classifier=none)\b/,
    trials: ['a radio that loses a few packets', 'a radio that loses most packets'],
    checks: ['is served', 'keeps sending', 'takes channel losses for wireless'],
    weakness: 'it takes every loss for congestion',
  },
];

export function exemptionFor(contestant, trial, check) {
  return EXEMPTIONS.find(
    ({ who, trials, checks }) =>
      who.test(contestant.name) && checks.includes(check) && (trials?.includes(trial.name) ?? true),
  );
}
