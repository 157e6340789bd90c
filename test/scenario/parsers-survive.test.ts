import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../core/errors.ts';
import { formatRate, formatTime, readProbability, readRate, readTime } from '../../core/units.ts';
import { findScenario } from '../../scenario/bundled-scenarios.ts';
import { readTrace } from '../../scenario/trace/read-trace.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { scenarioFile, scratchFolder } from '../support/cli.ts';
import { randomScenario } from '../support/random-scenario.ts';

const madeOf = (...pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 8 }).map((parts) => parts.join(''));

/** The result, or undefined after a refusal that says something. Anything else thrown fails the test. */
function attempt(read) {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const { message } of error.problems) expect(message).toMatch(/\w+ \w+/);
    return undefined;
  }
}

test('any text is a finite quantity, or has a stated problem', () => {
  const nearMiss = madeOf(...'109.,e', '999', ...'-+ kMbB', 'ps', '/s', 'ms', 's', '%');
  fc.assert(
    fc.property(fc.oneof(nearMiss, fc.string({ unit: 'binary' }), fc.double()), (input) => {
      for (const reading of [readRate(input), readTime(input), readProbability(input)]) {
        if ('value' in reading) expect(reading.value).toSatisfy((value) => Number.isFinite(value) && value >= 0);
        else expect(reading.problem.length).toBeGreaterThan(10);
      }
    }),
    { numRuns: 3000 },
  );
});

test('a rate or a time reads back exactly as it was written', () => {
  fc.assert(
    fc.property(fc.double({ min: 1e-3, max: 1e12, noNaN: true }), fc.maxSafeNat(), (rate, time) => {
      expect([readRate(formatRate(rate)), readTime(formatTime(time))]).toEqual([{ value: rate }, { value: time }]);
    }),
    { numRuns: 1000 },
  );
});

test('any bytes are a trace in order, or are refused', () => {
  const nearMiss = madeOf('1', '0', '25', '\n', '\n', '\r\n', ' ', '.', '#', ',', '\t', '"', '[', '9'.repeat(400)).map(
    (text) => Buffer.from(text),
  );
  let read = 0;
  fc.assert(
    fc.property(
      fc.oneof(nearMiss, fc.uint8Array()),
      fc.constantFrom({}, { time: 's', rate: 'kbps' }),
      (bytes, settings) => {
        const trace = attempt(() => readTrace(bytes, 'trace', settings, () => {}));
        if (trace === undefined) return;
        const times = trace.ends ?? trace;
        read++;
        expect(times).toEqual(times.toSorted());
        expect(times.at(-1)).toBeGreaterThan(0);
      },
    ),
    { numRuns: 2000 },
  );
  expect(read).toBeGreaterThan(20);
});

test('a damaged scenario file loads or is refused', () => {
  const text = readFileSync(findScenario('demo'), 'utf8');
  const folder = scratchFolder();
  const damage = fc.tuple(
    fc.nat(text.length),
    fc.nat(12),
    madeOf(...'[]{}:,&*!|>"\'#-?\t\n 0a'.split(''), '<<: ', 'null'),
  );
  let loaded = 0;
  fc.assert(
    fc.property(damage, ([at, length, insert]) => {
      const file = scenarioFile(text.slice(0, at) + insert + text.slice(at + length), 'damaged.yaml', folder);
      const network = attempt(() => loadScenario(file).network);
      if (network === undefined) return;
      loaded++;
      expect(network.flows.length).toBeGreaterThan(0);
    }),
    { numRuns: 400 },
  );
  expect(loaded).toBeGreaterThan(0);
});

test('a scenario with any value in any place loads or is refused', () => {
  const pathsIn = (value, path) =>
    typeof value === 'object'
      ? Object.entries(value).flatMap(([key, inner]) => [`${path}${key}`, ...pathsIn(inner, `${path}${key}.`)])
      : [];
  let loaded = 0;
  fc.assert(
    fc.property(randomScenario, fc.nat(), fc.json({ maxDepth: 2 }), (scenario, pick, value) => {
      const paths = pathsIn(scenario, '');
      const set = [`${paths[pick % paths.length]}=${value}`];
      const network = attempt(() => loadScenario(scenario, { set }).network);
      if (network === undefined) return;
      loaded++;
      expect(network.lookahead).toBeGreaterThan(0);
    }),
    { numRuns: 300 },
  );
  expect(loaded).toBeGreaterThan(0);
});
