// Each layout is a public data set's. The numbers are made up, and their means worked out by hand.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { meanTraceRate } from '../../core/trace.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { scratchFolder } from '../support/cli.ts';
import { oneLink } from '../support/networks.ts';

function read(content, keys = {}) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'log'), typeof content === 'string' ? content : JSON.stringify(content, null, 1));
  const link = { bandwidth: undefined, trace: { file: 'log', ...keys } };
  const { network, warnings } = loadScenario(oneLink(link, { rate: '20Mbps' }), { folder });
  const { trace } = network.links[0].phases[0];
  return { trace, mean: meanTraceRate(trace), warnings: warnings.map(({ message }) => message) };
}

const table = (header, ...rows) => [header, ...rows].join('\n');
const RUNS = [8, 8, 8, 8, 1, 6, 6, 6, 6, 1].map((rate, row) => [1 + Math.floor(row / 5), 1 + (row % 5), 1.3, rate]);
const LUMOS = table('run_num,seq_num,movingSpeed,Throughput', ...RUNS);
const GOPHERS = table('protocol,seq_num,throughput_mbps', 'TCP,0,2', 'TCP,1,4', 'TCP,2,6', 'TCP,3,4');
const TWO_DRIVES = table(
  'timestamp,download_mbps',
  ...[8, 9, 7, 1].map((rate, second) => `2023-05-02 09:00:0${second},${rate}`),
  ...[8, 9, 7, 8].map((rate, second) => `2023-05-09 07:00:0${second},${rate}`),
);
const GHENT = table(
  '1450000000500 500 51.06 3.73 250000 500',
  '1450000001500 1500 51.06 3.73 125000 1000',
  '1450000004000 4000 51.07 3.74 625000 2500',
);
const steps = (...pairs) => pairs.map(([duration, capacity]) => ({ duration, capacity }));
const PATTERN = { trace_pattern: steps([500, 1000], [1500, 3000], [2000, 2000]) };
const interval = (start, end, rate, more = {}) => {
  const sum = { start, end, seconds: end - start, bytes: (rate * (end - start)) / 8, bits_per_second: rate, ...more };
  return { streams: [{ socket: 5, ...sum }], sum };
};
const iperf = (...intervals) => ({ start: { connected: [] }, intervals, end: {} });
const IPERF = iperf(interval(0, 1, 2e6), interval(1, 2, 6e6), interval(2, 4, 4e6));
const BOTH_WAYS = iperf({ ...interval(0, 1, 2e6), sum_bidir_reverse: interval(0, 1, 5e6).sum });
const SECONDS_AND_MEGABITS = { time: 's', rate: 'Mbps' };

test.for([
  ['Lumos5G', LUMOS, { column: 'Throughput', rate: 'Mbps', step: '1s' }, 5.8e6],
  ['5Gophers', GOPHERS, { column: 'throughput_mbps', step: '1s' }, 4e6],
  ['5Gophers by its numbers', GOPHERS, { column: 3, timeColumn: 'seq_num', time: 's' }, 4e6],
  ['two drives', TWO_DRIVES, { column: 2, step: '1s' }, 7.125e6],
  ['one column of text', 'radio,mbps\n4G LTE,2\nNR,4\nNR,9', { column: 2, step: '1s' }, 5e6],
  ['OpenNetLab', { downlink: {}, uplink: PATTERN }, {}, 2.25e6],
  ['OpenNetLab with units', { uplink: PATTERN }, { time: 'ms', rate: 'kbps' }, 2.25e6],
  [
    'one of two lists',
    { uplink: PATTERN, downlink: { trace_pattern: steps([9, 70]) } },
    { column: 'downlink.capacity' },
    7e4,
  ],
  ['a list for each column', { tags: ['a'], t_s: [0, 1, 4], mbps: [7, 1, 6] }, {}, 4e6],
  ['steps with a level of their own', [2, 4].map((mbps) => ({ link: { duration_s: 1, mbps } })), {}, 3e6],
  ['iperf3 -J', IPERF, {}, 4e6],
  ['iperf3 -J by its own name', IPERF, { column: 'bits_per_second', time: 's', rate: 'bps' }, 4e6],
  ['iperf3 --omit', iperf(interval(0, 1, 9e6, { omitted: true }), interval(0, 1, 2e6), interval(1, 2, 4e6)), {}, 3e6],
  ["a UDP receiver's iperf3", iperf(interval(0, 1, 2e6, { packets: 9, jitter_ms: 1 })), {}, 2e6],
  ['iperf3 --bidir', BOTH_WAYS, { column: 'sum_bidir_reverse.bits_per_second' }, 5e6],
  [
    'iperf3 --json-stream',
    [{ event: 'start', data: {} }, ...IPERF.intervals.map((data) => ({ event: 'interval', data }))]
      .map((line) => JSON.stringify(line))
      .join('\n'),
    {},
    4e6,
  ],
  [
    'iperf3 as text',
    table(
      '[ ID] Interval           Transfer     Bitrate',
      '[  5]   0.00-1.00   sec   110 KBytes   900 Kbits/sec',
      '[  5]   1.00-3.00   sec   732 KBytes  3.00 Mbits/sec',
      '[  5]   0.00-3.04   sec   842 KBytes  2.27 Mbits/sec      receiver',
    ),
    {},
    2.3e6,
  ],
  [
    'G-NetTrack',
    table(
      'Timestamp,Speed,DL_bitrate,UL_bitrate',
      ...[1000, 5000, 3000, 3000].map((rate, row) => `2021.03.04_08.15.1${row},30,${rate},40`),
    ),
    { column: 'DL_bitrate', rate: 'kbps' },
    3e6,
  ],
  ["Ghent's 4G logs", GHENT, {}, 2e6],
  ["Ghent's 4G logs in bytes", GHENT, { column: 5, time: 'ms', rate: 'Bps' }, 2e6],
  ['bytes a second', '0 125000\n1 375000', { time: 's', rate: 'Bps' }, 2e6],
  ['kilobytes a second', 's,rate_kB/s\n0,125\n1,375', { rate: 'kB/s' }, 2e6],
  ['binary units of bytes', 's,rate (KiB/s)\n0,100\n1,300', {}, 200 * 1024 * 8],
  ['binary units by a key', '0 1\n1 3', { time: 's', rate: 'MiB/s' }, 2 * 1024 * 1024 * 8],
  ['ends before starts', 'end_time_s,start_time_s,mbps\n1,0,7\n4,1,1\n7,4,6', { column: 3 }, 4e6],
  ["a run's start beside the time", 'start_time,time_s,mbps\n7,0,1\n7,1,2\n7,2,6', { column: 3 }, 3e6],
  ['a position before the time', 'start_lat,time_s,mbps\n1,0,7\n2,1,1\n3,4,6', { column: 3 }, 4e6],
  ['a count before dates', 'n,when,mbps\n1,10:00:00,7\n2,10:00:01,1\n3,10:00:04,6', { column: 3 }, 4e6],
])('%s gives its mean rate, with no warning', ([, content, keys, mean]) => {
  expect(read(content, keys)).toMatchObject({ mean: expect.closeTo(mean, 0), warnings: [] });
});

test.for([
  ['2024.06.30_23.59.59', '2024.07.01_00.00.01'],
  ['2024/06/30 23:59:59', '2024/07/01 00:00:01'],
  ['30.06.2024 23:59:59', '01.07.2024 00:00:01'],
  ['30/06/2024 23:59:59', '01/07/2024 00:00:01'],
  ['6/30/2024 11:59:59 PM', '7/1/2024 12:00:01 AM'],
  ['01/02/2024 10:00:00', '01/02/2024 10:00:02'],
  ['2024-06-30T23:59:59.250Z', '2024-07-01T05:30:01.25+05:30'],
  ['23:59:59', '00:00:01'],
  ['2024-06-30,23:59:59', '2024-07-01,00:00:01'],
])('from %s to %s is 2 s', ([first, second]) => {
  const header = first.includes(',') ? 'date,time,mbps' : 'time,mbps';
  expect([...read(table(header, `${first},1`, `${second},2`)).trace.ends]).toEqual([2e9, 4e9]);
});

test.for([
  [LUMOS, { column: 'Throughput', ...SECONDS_AND_MEGABITS }, /no times, for column "run_num" holds .*step: 1s/],
  [table(...RUNS), { column: 4, ...SECONDS_AND_MEGABITS }, /no times, for the values of column 1 repeat.*step: 1s/],
  [GOPHERS, {}, /has rates and no times, for column "protocol" .*step: 1s.*timeColumn/],
  ['protocol,mbps\nTCP,2\nTCP,4\nTCP,3', {}, /has rates and no times.*step: 1s/],
  ['seq_num,mbps\n0,2\n1,4', {}, /has rates and no times.*step: 1s/],
  ['distance_m,mbps\n0,2\n15,4\n31,3', { time: 's' }, /"distance_m" holds something else/],
  ['queue_length,mbps\n3,2\n15,4\n31,3', { time: 'ms' }, /"queue_length" holds something else/],
  ['buffer_s,mbps\n0,2\n2,4\n3,3', {}, /"buffer_s" holds something else/],
  ['bars,mbps\n4,2\n2,4\n3,3\n1,3', { time: 's' }, /values of column "bars" do not rise/],
  ['time_s\n0\n1\n2\n3', {}, /"time_s", so it has times and no rates/],
  ['s,mbps\n0,1\n1,2', { rate: 'MBps' }, /Mbps for bits, or B\/s, kB\/s or MB\/s for bytes/],
  ['s,rate_KBps\n0,1\n1,2', {}, /add rate: KB\/s to the trace if so/],
  ['s,mbps\n0,1\n1,2', { column: 2, timeColumn: 'mbps' }, /both name "mbps"/],
  [
    'time,mbps\n01/02/2024 23:59:59,1\n02/02/2024 00:00:01,2',
    {},
    /"01\/02\/2024" could have its day or its month first/,
  ],
  ['time,mbps\n14 Mar 2021 08:15:10,1\n14 Mar 2021 08:15:11,2', {}, /cannot read the time "14 Mar.*step: 1s/],
  [{ uplink: PATTERN, downlink: PATTERN }, {}, /several lists .*column: uplink.trace_pattern.capacity/],
  [BOTH_WAYS, {}, /which of the columns "sum.bits_per_second", "sum_bidir_reverse.bits_per_second"/],
  [{ ...iperf(), error: 'the server is busy' }, {}, /no intervals \(the server is busy\)/],
])('log %$ is refused by its cause', ([content, keys, message]) => {
  expect(() => read(content, keys)).toThrow(message);
});

test.for([
  [TWO_DRIVES, {}, /a gap in its times: row 5 holds 1Mbps for 7 days.*add step: 1s/, undefined],
  ['s,mbps\n0,2\n1,\n2,NaN\n3,6\n4,3', {}, /no rate in 2 of its 5 rows, the first at row 3/, 3e6],
  ['mbps,radio\n2,NR\n-,NR\n6,NR', { column: 1, step: '1s' }, /no rate in 1 of its 3 rows/, 4e6],
  ['s,mbps\n0,2\n1,9\n1,4', {}, /1 of its 3 rows left out, the first at row 3.*add step/, 2e6],
  ['seq_num,mbps\n1,2\n2,4', { time: 's' }, /times taken from column "seq_num".*timeColumn: 1/, 3e6],
  ['0 0.0 2\n1 0.5 4\n2 0.7 3', { column: 3, ...SECONDS_AND_MEGABITS }, /column 2 rises too; add timeColumn/, 3e6],
  ['timestamp,mbps\n1600000000000,2\n1600000001000,4', { time: 's' }, /centuries from now; .*time: ms/, 3e6],
  ['s;kbps\n0;1.000\n1;3.000', {}, /if the points mark thousands/, 2e3],
  [table('mbps', ...Array(199).fill(1), 801), { step: '1s' }, /801Mbps at row 201, though 99%/, 5e6],
  [iperf(interval(0, 1, 2e6, { packets: 9 })), {}, /UDP sender/, 2e6],
  ['seq\n1\n2\n3', {}, /"seq", and is read as a Mahimahi trace/, 12e6],
])('log %$ is read with a warning', ([content, keys, message, mean]) => {
  const found = read(content, keys);
  expect(found.warnings).toContainEqual(expect.stringMatching(message));
  if (mean !== undefined) expect(found.mean).toBeCloseTo(mean, 0);
});
