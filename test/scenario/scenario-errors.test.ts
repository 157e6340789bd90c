import { expect, test } from 'vitest';
import { InputError } from '../../core/errors.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { scenarioFile } from '../support/cli.ts';

const GOOD = `duration: 10s
routers: [core]
hosts: [source, { name: viewer, count: 3 }]
links:
  - { from: source, to: core, bandwidth: 10Mbps, delay: 10ms }
  - from: core
    to: viewer
    bandwidth: 1.5Mbps
    delay: 20ms
sessions:
  - { name: video, protocol: rlm, sender: source, receivers: [viewer] }
`;

function problemsOf(text, options) {
  try {
    loadScenario(scenarioFile(text, 'net.yaml'), options);
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error.problems;
  }
  return [];
}

const withLink = (setting) => ['delay: 20ms', `delay: 20ms\n    ${setting}`];
const withSession = (setting) => ['[viewer] }', `[viewer], ${setting} }`];
const withKey = (text) => ['sessions:', `${text}\nsessions:`];

test.for([
  ['a misspelt key', ['bandwidth: 1.5', 'bandwith: 1.5'], 8, /unknown key; did you mean "bandwidth"/],
  ['a misspelt key that is required', ['delay: 20ms', 'dealy: 20ms'], 9, /did you mean "delay"/],
  ['a misspelt list', ['routers:', 'routres:'], 2, /did you mean "routers"/],
  ['a misspelt parameter', withSession('params: { layer: [1kbps] }'), 11, /did you mean "layers"/],
  ['a missing key', ['    delay: 20ms\n', ''], 6, /links\.1\.delay: is missing/],
  ['a missing rate', ['    bandwidth: 1.5Mbps\n', ''], 6, /needs a rate/],
  ['an unknown node', ['to: viewer', 'to: veiwer'], 7, /unknown node "veiwer"; did you mean "viewer"/],
  ['an unknown unit', ['1.5Mbps', '1.5Mbaud'], 8, /unknown unit "Mbaud".*Mbps/],
  ['a bare number', ['1.5Mbps', '1500'], 8, /no unit; write 1500bps/],
  ['bytes for bits', ['1.5Mbps', '1MBps'], 8, /1Mbps for bits, or 8Mbps/],
  ['a comma in a number', ['1.5Mbps', '1,500kbps'], 8, /comma.*1500kbps or 1.500kbps/],
  ['a comma in a number within braces', ['10Mbps', '1,500kbps'], 5, /comma.*1500kbps or 1.500kbps/],
  ['a comma in a number within a list', withSession('params: { layers: [1,500kbps] }'), 11, /comma/],
  ['a tab for indentation', ['    to: viewer', '\tto: viewer'], 7, /tab.*indent with spaces/],
  ['a Markdown fence', ['duration', '```yaml\nduration'], 1, /Markdown fence/],
  ["another language's comment", ['routers', '// The core\nrouters'], 2, /comments start with #/],
  ['a no-break space after a key', ['routers: ', 'routers:\u00a0'], 2, /no-break space/],
  ['minutes or milliseconds', ['20ms', '20m'], 9, /write 20ms or 20min/],
  ['a count with a comma', ['count: 3', 'count: 1,000'], 3, /comma.*1000 or 1.000/],
  ['a decimal comma within a list', withSession('params: { layers: [0,5Mbps] }'), 11, /in two; write 0.5Mbps$/],
  ['a limit in bytes', withLink('queue: { limit: 64kB }'), 10, /limit: expected a number, but found "64kB"/],
  ["RED's key on CoDel", withLink('queue: { type: codel, minThreshold: 5 }'), 10, /no minThreshold, .* key of red;/],
  ["CoDel's key without a type", withLink('queue: { interval: 50ms }'), 10, /no interval, .* of codel, fq-codel;/],
  ['marks on priority drop', withLink('queue: { type: priority, ecn: true }'), 10, /no ecn, .* of red, codel/],
  ['DualPI2 without marks', withLink('queue: { type: dualpi2, ecn: false }'), 10, /ecn: DualPI2 always marks/],
  ['a misspelt queue', withLink('queue: fq-codle'), 10, /did you mean "fq-codel"/],
  ['a target without its unit', withLink('queue: { type: pie, target: 15 }'), 10, /target: .*no unit/],
  ['a short loss without its sign', withLink('loss: 5'), 10, /write 5%/],
  ['an empty key in an event', withKey('events: [{ at: 1s, link: 0, set: { up: true, loss: } }]'), 10, /found nothing/],
  ['a misspelt key that is empty', withLink('jiter:'), 10, /did you mean "jitter"/],
  ['a key given twice', withLink('delay: 30ms'), 10, /"delay" is given twice/],
  ['a colon without its space', ['to: core', 'to: core, jitter:1ms'], 5, /space after the colon/],
  ['no delay', ['20ms', '0ms'], 9, /above zero/],
  [
    'an unreachable receiver',
    ['from: core', 'from: island', '[core]', '[core, island]'],
    11,
    /"viewer-1" cannot be reached/,
  ],
  ['a router as a receiver', ['[viewer] }', '[core] }'], 11, /"core" is a router/],
  ['a sender that receives from itself', ['[viewer] }', '[source] }'], 11, /from itself/],
  ['a name used twice', ['[source,', '[source, core,'], 3, /"core" is used twice/],
  [
    'a second link between two nodes',
    withKey('  - { from: core, to: source, bandwidth: 1Mbps, delay: 1ms }'),
    10,
    /already joins/,
  ],
  ['an unknown protocol', ['rlm', 'rml'], 11, /did you mean "rlm"/],
  ['an unknown queue', withLink('queue: { type: cake }'), 10, /"cake" is not known; use one of droptail, red/],
  [
    'a RED key on a drop-tail queue',
    withLink('queue: { ecn: true }'),
    10,
    /ecn: this type of queue has no ecn, which is a key of red/,
  ],
  ['a percentage without its sign', withLink('loss: { rate: 5 }'), 10, /write 5%/],
  ['half of each form of Gilbert loss', withLink('loss: { type: gilbert, rate: 1%, goodToBad: 0.1 }'), 10, /one pair/],
  ['an impossible Gilbert channel', withLink('loss: { type: gilbert, rate: 90%, burst: 2 }'), 10, /raise burst/],
  ['a missing trace', withLink('trace: lte.down'), 10, /lte\.down: no such file/],
  ['a device for a trace', withLink('trace: /dev/null'), 10, /not an ordinary file/],
  [
    'an event on no link',
    withKey('events: [{ at: 1s, link: { from: source, to: viewer }, set: { up: false } }]'),
    10,
    /no link joins/,
  ],
  ['a stop before the start', withSession('start: 5s, stop: 2s'), 11, /later than start/],
  ['a warm-up as long as the run', withKey('warmup: 10s'), 10, /shorter than duration/],
  ['a later version', withKey('version: 2'), 10, /later release/],
  ['an alias with no anchor', withLink('queue: *short'), 10, /no anchor &short/],
  ['a million receivers', ['count: 3', 'count: 1000000'], 3, /limit of 250,000 nodes/],
  ['a run of a year', ['10s', '8760h'], 1, /limit of 7 days/],
  ['a flood of packets', withSession('params: { layers: [900Gbps] }'), 11, /packets a second is past the limit/],
  [
    'a flood at the least rate',
    ['rlm', 'wmfc', ...withSession('params: { minRate: 900Gbps, maxRate: 900Gbps }')],
    11,
    /packets a second is past the limit/,
  ],
  [
    'a series too fine to keep',
    withKey('record: { interval: 1ns }'),
    10,
    /limit of 30,000,000 bins; use 100us or more, or leave it out for 100ms/,
  ],
  ['deep nesting', withKey(`name: ${'['.repeat(40)}${']'.repeat(40)}`), 10, /limit of 32 levels/],
  ['an alias within itself', withKey('name: &a [*a]'), 10, /within itself/],
])('%s gets one message, with its file and line', ([, [from, to, from2 = '', to2 = ''], line, message]) => {
  expect(problemsOf(GOOD.replace(from, to).replace(from2, to2))).toEqual([
    {
      source: expect.stringMatching(/net\.yaml$/),
      line,
      column: expect.any(Number),
      message: expect.stringMatching(message),
    },
  ]);
});

test('a flood of brackets gets one message, with its file and line', () => {
  expect(problemsOf(GOOD.replace(...withKey(`name: ${'['.repeat(100_000)}`)))).toEqual([
    { source: expect.stringMatching(/net\.yaml$/), line: 10, message: expect.stringMatching(/limit of 32 levels/) },
  ]);
});

test('mistakes of every kind come at once, in the order of the file', () => {
  const text = GOOD.replace('10s', '10')
    .replace('to: core', 'to: cor')
    .replace('delay: 20ms', 'dilay: 20ms')
    .replace('rlm', 'tcpp');
  expect(problemsOf(text).map(({ line }) => line)).toEqual([1, 5, 9, 11]);
});

test('aliases that multiply are refused', () => {
  const levels = Array.from(
    { length: 9 },
    (_, level) => `k${level + 1}: &a${level + 1} [${Array(9).fill(`*a${level}`)}]`,
  );
  expect(problemsOf(['k0: &a0 [x]', ...levels].join('\n'))[0].message).toMatch(/aliases expanded/);
});

test.for([
  ['an empty file', '', /not a scenario/],
  ['a list', '- a', /not a scenario/],
  ['a binary file', new Uint8Array([0x7f, 0x45, 0x4c, 0x46, 0, 0, 1]), /not a text file/],
  ['a file of 17 MB', new Uint8Array(17e6), /limit of 16 MB/],
])('%s is refused', ([, content, message]) => {
  expect(problemsOf(content)).toMatchObject([{ message: expect.stringMatching(message) }]);
});

test.for([
  ['links.1.bandwidth=2MB', /reads as bytes/],
  ['links.7.delay=1ms', /indexes run from 0 to 1/],
  ['sessions.vidoe.stop=1s', /did you mean "video"/],
  ['links.0.queu.limit=5', /did you mean "queue"/],
  ['durationn=null', /did you mean "duration"/],
  ['links.0.los=null', /did you mean "loss"/],
  ['sessions.0.params.layrs=null', /did you mean "layers"/],
  ['x-fast.delay=1ms', /unknown key/],
  ['duration', /PATH=VALUE/],
  ['duration.x=1', /single value/],
  ['__proto__.polluted=1', /unknown key/],
])('a mistake in --set %s is laid at the flag, not the file', ([change, message]) => {
  expect(problemsOf(GOOD, { set: [change] })).toEqual([
    { source: `--set ${change}`, message: expect.stringMatching(message) },
  ]);
  expect({}.polluted).toBeUndefined();
});

test('100,000 receivers are within the limits', () => {
  expect(loadScenario(scenarioFile(GOOD), { set: ['hosts.viewer.count=100000'] }).network.flows[0].receivers.size).toBe(
    100_000,
  );
});

test('paths past their limit are refused, also when only the sessions together pass it', () => {
  const routers = Array.from({ length: 150 }, (_, index) => `r${index}`);
  const chain = ['a', ...routers, 'crowd'];
  const session = (name) => ({ name, protocol: 'cbr', sender: 'a', receivers: ['crowd'] });
  const scenario = {
    duration: '1s',
    routers,
    hosts: ['a', { name: 'crowd', count: 100_000 }],
    links: chain.slice(1).map((to, index) => ({ from: chain[index], to, bandwidth: '1Mbps', delay: '1ms' })),
    sessions: [session('one'), session('two')],
  };
  expect(() => loadScenario(scenario)).toThrow(/^sessions.1.receivers: .*limit of 20,000,000 links; use fewer/);
});

test.for([
  ['[source, viewer-2, {', /"viewer-2" is used twice/],
  ['[source, { name: viewer, count: 3 }, viewer-3] #', /"viewer-3" is used twice/],
])("a host may not have the name of a group's member, as in %s", ([hosts, message]) => {
  expect(problemsOf(GOOD.replace('[source, {', hosts))[0].message).toMatch(message);
  expect(problemsOf(GOOD.replace('[source, {', hosts.replace(/viewer-\d/, 'viewer-4')))).toEqual([]);
});

test("a bundled sweep's name, given for a scenario, gets the command that runs it", () => {
  expect(() => loadScenario('rlm-latency')).toThrow('run it with "layercast sweep rlm-latency"');
});

test('so does a sweep file, in place of a list of unknown and missing keys', () => {
  const file = scenarioFile('seeds: 5\nscenario: demo\n');
  expect(() => loadScenario(file)).toThrow(/^[^\n]*:2:1: this is a sweep, [^\n]*"layercast sweep"$/);
});

const STORED_VIDEO = 'sessions.video.video={ baseRate: 50kbps }';

function mistakesWith(set) {
  try {
    loadScenario('whalm-six-lans', { set });
    return [];
  } catch (error) {
    return error.problems.map(({ message }) => message.split(':')[0]);
  }
}

test.for([
  ['the same', 0],
  ['another', 1],
])('a misspelt parameter in %s session does not put the blame on sound video settings', ([, session]) => {
  expect(mistakesWith([STORED_VIDEO])).toEqual([]);
  expect(mistakesWith([STORED_VIDEO, `sessions.${session}.params.length=1`])).toEqual([
    `sessions.${session}.params.length`,
  ]);
});

test("a mistake in one session's video is reported beside a misspelt parameter in another", () => {
  expect(mistakesWith(['sessions.video.video={ mode: temporal }', 'sessions.ftp.params.length=1'])).toEqual([
    'sessions.1.params.length',
    'sessions.0.video.mode',
  ]);
});
