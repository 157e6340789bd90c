import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { timeToPass } from '../../core/trace.ts';
import { loadScenario, openBundle } from '../../scenario/load-scenario.ts';
import { readTrace } from '../../scenario/trace/read-trace.ts';
import { scenarioFile, scratchFolder } from '../support/cli.ts';
import { oneLink } from '../support/networks.ts';
import { simulate, simulateNetwork } from '../support/simulate.ts';

function read(text, settings = {}) {
  const warnings = [];
  return { trace: readTrace(Buffer.from(text), 'cell', settings, (message) => warnings.push(message)), warnings };
}

function folderWith(text) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'cell.csv'), text);
  return folder;
}

/** The bits that have arrived by each of `times`, which are in seconds. The link's delay is too short to count. */
function bitsBy(times, text, params, rest = {}) {
  const scenario = oneLink({ trace: 'cell.csv', delay: '1ns' }, params, { duration: `${times.at(-1)}s`, ...rest });
  const arrivals = [];
  const onObservation = ({ time }) => arrivals.push(time / 1e9);
  const { summary } = simulate(scenario, { folder: folderWith(text) }, { capture: [0], onObservation });
  return { summary, bits: times.map((end) => 8 * params.packetSize * arrivals.filter((time) => time <= end).length) };
}

const SECONDS_AND_MEGABITS = { time: 's', rate: 'Mbps' };

test.for([
  ['CSV', 'time_s,rate_kbps\n0,1500\n2,0\n2.5,250\n'],
  ['TSV', 'Time (ms)\tThroughput (Mbit/s)\n0\t1.5\n2000\t0\n2500\t0.25\n'],
  ['spaces under a comment', '# t [s]   bw [Mb/s]\n  0.0   1.5\n  2.0   0\n  2.5   .25\n'],
  ['no header', '0 1.5\n2 0\n2.5 0.25', SECONDS_AND_MEGABITS],
  ['a header without units', 'bandwidth,time\n1.5,0\n0,2\n0.25,2.5', SECONDS_AND_MEGABITS],
  ['a European sheet', 'Fahrt 3;\n;\n"Zeit";"Rate"\ns;Mbit/s\n0;1,500\n2;0\n2,5;0,25\n;\n'],
  ["pandas' index", ',timeMs,RATE_MBPS\n0,0,1.5\n1,2e3,0.0\n2,2.5e+03,0.25'],
  ['units in the cells', '0s 1.5Mbps\n2s 0\n2500ms 250kbps'],
  ['bytes', 'seconds,bytes_per_second\n0,187500\n2,0\n2.5,31250'],
  ['time stamps', 'timestamp_ms,kbps\n1717245000000,1500\n1717245002000,0\n1717245002500,250'],
  ['dates', 'when,kbps\n2024-06-01 23:59:59,1500\n2024-06-02 00:00:01,0\n2024-06-02 00:00:01.5,250'],
  ['a staircase', 's,Mbps\n0,9\n0,1.5\n2,1.5\n2,0\n2.5,0.25'],
  ['durations', 'duration_s,rate_Mbps\n2,1.5\n0.5,0\n0.5,0.25'],
  ['a chosen column', 's,up_kbps,down_kbps\n0,1,1500\n2,1,0\n2.5,1,250', { column: 'down_kbps' }],
  [
    'JSON steps',
    JSON.stringify(
      [
        [2000, 1500],
        [500, 0],
        [500, 250],
      ].map(([duration_ms, bandwidth_kbps]) => ({ duration_ms, bandwidth_kbps })),
    ),
  ],
  ['JSON under a key', '{ "name": "a", "steps": [[0, 1.5], [2, 0], [2.5, "0.25"]] }', SECONDS_AND_MEGABITS],
  ['JSON lines', '{"t_s":0,"mbps":1.5}\n{"t_s":2,"mbps":0}\n{"mbps":0.25,"t_s":2.5}\n'],
])('%s: each rate holds until the next, and the last as long as the one before', ([, text, settings]) => {
  const { trace, warnings } = read(text, settings);
  expect([[...trace.ends], [...trace.rates], warnings]).toEqual([[2e9, 2.5e9, 3e9], [1.5e6, 0, 250e3], []]);
});

test('a lone column is rates if it is given a step, and times may have fractions', () => {
  const { trace } = read('900\n300\n', { rate: 'kbps', step: 5e8 });
  expect([[...trace.ends], [...trace.rates]]).toEqual([
    [5e8, 1e9],
    [9e5, 3e5],
  ]);
  expect([...read('# 12 Mbps\n1.0\n2.5\n4.000e+00').trace]).toEqual([1e6, 2.5e6, 4e6]);
});

test.for([
  ['0.0 4.5\n1.0 3.9\n', /^cell:1: the rates have no unit; write trace: { file: FILE, time: s, rate: Mbps }/],
  ['time,kbps\n0,4\n1,3\n', /^cell:3: the times have no unit/],
  ['s,rate_kB/s\n0,4\n1,3\n', /^cell:2: "rate_kB\/s" may be bytes/],
  ['900\n300\n', /^cell:2: are these rates\? .*step: 1s/],
  ['kbps\n300\n900\n', /has rates and no times/],
  ['s,kbps\n0,\n1,\n', /^cell:2: the rate is missing/],
  ['s,kbps\nn/a,4\n1,3\n2,3\n', /^cell:2: cannot read "n\/a"/],
  ['s,kbps\n0,4\n1,-3\n', /^cell:3: "-3" is negative/],
  ['s,kbps\n2,4\n1,3\n', /^cell:3: this time is earlier/],
  ['s,kbps\n0,4\n1,3,5\n', /^cell:3: this row has 3 columns/],
  ['s;kbps\n0;1,500\n1;2,000\n', /^cell:2: the comma in "1,500" could mark/],
  ['s,kbps\n0,0\n1,0\n', /every rate is 0/],
  ['s,Gbps\n0,5000\n', /^cell:2: this rate is past the limit/],
  ['s,up_kbps,down_kbps\n0,1,2\n', /which of the columns "up_kbps", "down_kbps"/],
  ['[{"duration_ms":5,"bandwidth_kbps":1},{"duration_ms":5}]', /step 2: the rate is missing/],
  ['[{"duration_ms":5 "bandwidth_kbps":1}]', /not valid JSON/],
  ['PK\x03\x04', /save the sheet as CSV/],
  ['1\n2\nthree\n', /^cell:3: this is not one time/],
  ['0\n0\n', /^cell:2: .*above 0/],
  ['', /empty/],
])('the trace %j is refused with its cause', ([text, message]) => {
  expect(() => read(text)).toThrow(message);
});

test.for([
  ['3600000\n3600001\n3600002', {}, /sends nothing for the first 3600s/, 3600e9],
  ['900\n1000\n1200', {}, /if these are rates/, 0.9e9],
  ['1717245000000\n1717245000004', {}, /shifted to start with the run/, 1e6],
  ['[{"duration_ms":5,"bandwidth_kbps":1,"latency_ms":20}]', {}, /"latency_ms" is left out/, 5e6],
  ['ms,kbps\n0,1\n2,1', { time: 's' }, /"ms", which is read in s/, 2e9],
])('the trace %j with %j is read with a warning', ([text, settings, message, firstTime]) => {
  const { trace, warnings } = read(text, settings);
  expect(warnings).toEqual([expect.stringMatching(message)]);
  expect((trace.ends ?? trace)[0]).toBe(firstTime);
});

test.for([
  ['bps', 1, 100, 's', 1],
  ['Mbps', 1e6, 1000, 'ms', 1e-3],
  ['Gbps', 1e9, 15_000, 'us', 1e-6],
])(
  'a saturated link delivers what a table in %s allows, through an outage and a loop',
  ([rateUnit, rate, packetSize, timeUnit, time]) => {
    const text = `${timeUnit},${rateUnit}\n0,400\n100,0\n200,900\n`;
    const ends = [100, 200, 300, 400, 500, 550].map((end) => Number((end * time).toPrecision(6)));
    const { bits, summary } = bitsBy(ends, text, { rate: `1000${rateUnit}`, packetSize });
    for (const [index, allowed] of [40e3, 40e3, 130e3, 170e3, 170e3, 215e3].entries()) {
      expect(Math.abs(bits[index] - allowed * rate * time)).toBeLessThanOrEqual(8 * packetSize);
    }
    expect(summary.links[0].utilization).toBeCloseTo(1, 2);
  },
);

test('bits take as long as a sum over the steps says, also over many loops', () => {
  const steps = fc.array(fc.tuple(fc.integer({ min: 1, max: 4 }), fc.nat(3)), { minLength: 1, maxLength: 5 });
  fc.assert(
    fc.property(steps, fc.nat(40), fc.integer({ min: 1, max: 60 }), (rows, start, bits) => {
      const eachSecond = rows.flatMap(([seconds, rate]) => Array(seconds).fill(rate));
      fc.pre(eachSecond.some(Boolean));
      let [second, left] = [start, bits];
      for (; left > eachSecond[second % eachSecond.length]; second++) left -= eachSecond[second % eachSecond.length];
      const { trace } = read(`duration_s,bps\n${rows.join('\n')}`);
      expect(timeToPass(trace, start * 1e9, bits) / 1e9).toBeCloseTo(
        second + left / eachSecond[second % eachSecond.length],
        6,
      );
    }),
    { numRuns: 500 },
  );
});

test('an event that ends a trace frees a packet that waits out a rate of 0', () => {
  const events = [{ at: '2s', link: 0, set: { bandwidth: '80kbps' } }];
  const { bits } = bitsBy([2, 4], 's,kbps\n0,0\n60,1', { rate: '160kbps', packetSize: 100 }, { events });
  expect(bits[0]).toBe(0);
  expect(Math.abs(bits[1] - 160e3)).toBeLessThanOrEqual(800);
});

test('a table serves reverse, events and --set, and travels with its units to workers and stored results', () => {
  const folder = folderWith('0 1\n1 3\n');
  const trace = (rate) => ({ file: 'cell.csv', time: 's', rate });
  const scenario = oneLink(
    { bandwidth: undefined, reverse: { trace: trace('kbps') } },
    { rate: '9Mbps' },
    {
      duration: '4s',
      events: [{ at: '2s', link: 0, set: { trace: trace('2Mbps') } }],
    },
  );
  const set = ['links.0.trace=cell.csv', 'links.0.trace.time=s', 'links.0.trace.rate=Mbps'];
  const { network, bundle } = loadScenario(scenario, { folder, set });
  expect(network.links.map(({ phases }) => phases.map(({ bandwidth }) => bandwidth))).toEqual([
    [2e6, 4e6],
    [2e3, 2e3],
  ]);
  const { summary } = simulateNetwork(network);
  expect(summary.links[0].utilization).toBeCloseTo(1, 2);

  const stored = scratchFolder();
  mkdirSync(join(stored, 'inputs'));
  for (const [name, bytes] of Object.entries(bundle.files)) writeFileSync(join(stored, name), bytes);
  expect(simulate(scenarioFile(bundle.resolved, 'scenario.json', stored)).summary.digest).toBe(summary.digest);
  expect(simulateNetwork(openBundle(bundle)).summary.digest).toBe(summary.digest);
});
