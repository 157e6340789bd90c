import { expect, test } from 'vitest';
import { describeScenario } from '../../cli/describe-scenario.ts';
import { loadScenario, openBundle } from '../../scenario/load-scenario.ts';
import { scenarioFile } from '../support/cli.ts';

const LOUNGE = `duration: 20s
routers: [ap, attic]
hosts: [studio, phone, spare, { name: far, count: 4 }]
links:
  - { name: uplink, from: studio, to: ap, bandwidth: 100Mbps, delay: 5ms }
cells:
  - name: lounge
    accessPoint: ap
    stations: [phone, { hosts: far, rate: 6Mbps, loss: { rate: 10% } }]
sessions:
  - { name: show, protocol: rlm, sender: studio, receivers: [phone, far] }
`;
const load = (...set) => loadScenario(scenarioFile(LOUNGE, 'net.yaml'), { set });
const event = (link, set) => `events=[{ at: 5s, link: ${link}, set: { ${set} } }]`;
const PHONE = '{ from: ap, to: phone }';
const twoCells = (second) => `cells=[{ name: lounge, accessPoint: ap, stations: [phone, far] }, { ${second} }]`;
const ratesOf = ({ network }) =>
  network.cells.map(({ links }) => links.map((id) => network.links[id].phases.at(-1).bandwidth / 1e6));

function problemsOf(set) {
  try {
    load(...set);
  } catch ({ problems }) {
    return problems.map(({ message }) => message);
  }
  return [];
}

test.for([
  [
    [twoCells('accessPoint: attic, stations: [far-2]')],
    /^cells.1.stations.0: "far-2" is in two cells, "lounge" and "attic"/,
  ],
  [['cells.0.stations=[phone, far, far-1]'], /"far-1" is listed twice/],
  [['cells.0.rate=11Mbps'], /^cells.0.rate: .*802.11a\/g, and 11Mbps is none; use 6, 9, 12, 18, 24, 36, 48 or 54Mbps/],
  [['cells.0.multicastRate=1Mbps'], /^cells.0.multicastRate: .*1Mbps is none/],
  [['cells.0.stations.far.rate=300Mbps'], /^cells.0.stations.1.rate: .*300Mbps is none/],
  [[event(PHONE, 'rate: 5Mbps')], /^events.0.set.rate: .*5Mbps is none/],
  [[event('lounge', 'bandwidth: 5Mbps')], /^events.0.set.bandwidth: .*5Mbps is none/],
  [['cells.0.accessPoint=spare'], /"spare" is a host, and an access point is a router/],
  [['cells.0.accessPoint=app'], /unknown node "app"; did you mean "ap"/],
  [['cells.0.stations=[phone, far, attic]'], /"attic" is a router, and a station is a host/],
  [['cells.0.stations=[phone, far, studio]'], /a link already joins "ap" and "studio"/],
  [['cells.0.stations=[]'], /^cells.0.stations: must not be empty/],
  [['cells.0.multicast=unicats'], /did you mean "unicast"/],
  [['cells.0.delay=0s'], /^cells.0.delay: must be above zero/],
  [['cells.0.queue={ type: codel, minThreshold: 5 }'], /^cells.0.queue.minThreshold: /],
  [['cells.0.stations.far.loss.retries=2'], /a cell resends unicast frames by itself/],
  [['cells.0.name=uplink'], /a link and a cell are named "uplink"/],
  [[twoCells('name: lounge, accessPoint: attic, stations: [spare]')], /two cells are named "lounge"/],
  [['routers.ap.count=2'], /^cells.0.stations.0: a station can be in one cell only/],
  [[event('lunge', 'up: false')], /did you mean "lounge"/],
  [[event(PHONE, 'jitter: 1ms')], /^events.0.set.jitter: a cell has no jitter/],
  [[event(PHONE, 'reverse: { loss: 1% }')], /settings hold both ways/],
  [[event(PHONE, 'multicastRate: 12Mbps')], /is the whole cell's/],
  [[event('uplink', 'rate: 6Mbps')], /a link's rate is its bandwidth/],
  [['links=null', 'cells=null'], /^links: is missing/],
])('%j is refused', ([set, message]) => {
  expect(problemsOf(set)).toEqual([expect.stringMatching(message)]);
});

test("a cell's unknown station is found beside its other mistakes, each with its line", () => {
  const text = LOUNGE.replace('[phone, {', '[fone, {').replace('6Mbps', '7Mbps');
  expect(() => loadScenario(scenarioFile(text, 'net.yaml'))).toThrow(
    /net.yaml:9:.*"fone".*\n.*net.yaml:9:.*7Mbps is none/,
  );
});

const CBR = 'sessions.show.protocol=cbr';
const TCP = 'sessions.show.protocol=tcp';

test.for([
  [
    [twoCells('accessPoint: attic, stations: [spare]')],
    /^cells.1: has no effect, since no session's path crosses this cell/,
  ],
  [['sessions.show.receivers=[phone]'], /^cells.0.stations.1.rate: has no effect, since this station is in no session/],
  [[CBR, 'cells.0.stations.far.rate=12Mbps'], /^cells.0.stations.1.rate: .*gets only broadcast frames/],
  [[TCP, 'cells.0.multicast=unicast'], /^cells.0.multicast: has no effect, since no multicast/],
  [[TCP, 'cells.0.multicastRate=12Mbps'], /^cells.0.multicastRate: has no effect, since no multicast/],
  [['cells.0.multicast=unicast', 'cells.0.multicastRate=12Mbps'], /each copy goes at its station's rate/],
  [['cells.0.multicastRate=12Mbps', 'cells.0.stations.far.loss=null'], /"far" has a rate of 6Mbps, and still gets/],
  [['cells.0.rate=12Mbps', 'cells.0.stations.phone.rate=9Mbps'], /^cells.0.rate: .*every station gives its own/],
  [['cells.0.queue={ type: red, ecn: true }'], /^cells.0.queue.ecn: has no effect/],
  [[CBR, 'sessions.show.params.packetSize=9000'], /holds at most 2,296 bytes/],
  [[event(PHONE, 'rate: 54Mbps')], /^events.0.set: changes nothing/],
  [[event('lounge', 'multicastRate: 6Mbps')], /^events.0.set: changes nothing, since the link already/],
  [[TCP, event('lounge', 'multicastRate: 9Mbps')], /this cell broadcasts nothing/],
])('%j gets a warning', ([set, message]) => {
  expect(load(...set).warnings.map((warning) => warning.message)).toEqual([expect.stringMatching(message)]);
});

test.for([
  [[]],
  [[CBR]],
  [['cells.lounge.multicast=Unicast', 'cells.0.multicastRate=6 Mb/s']],
  [[event('{ from: phone, to: ap }', 'loss: 5%')]],
  [[event('lounge', 'multicastRate: 12Mbps')]],
  [[TCP, 'sessions.show.params.ecn=true', 'cells.0.queue={ type: codel, ecn: true }']],
])('%j gets none, and its bundle gives the same cell', ([set]) => {
  const { warnings, bundle, network } = load(...set);
  expect(warnings).toEqual([]);
  expect(openBundle(bundle)).toEqual(network);
});

test('--set and events find a station by its name', () => {
  expect(ratesOf(load('cells.lounge.stations.phone.rate=9Mbps', 'cells.0.stations.far.rate=null'))).toEqual([
    [9, 54, 54, 54, 54],
  ]);
  expect(ratesOf(load(event('{ from: ap, to: far-2 }', 'rate: 24Mbps')))).toEqual([[54, 6, 24, 6, 6]]);
});

test('a group of access points divides the stations among a cell each', () => {
  const set = ['routers.ap.count=2', 'cells.0.stations=far', 'sessions.0.receivers=far'];
  const scenario = load(...set, event('lounge-2', 'rate: 9Mbps'));
  expect(scenario.network.cells.map(({ name }) => name)).toEqual(['lounge-1', 'lounge-2']);
  expect(ratesOf(scenario)).toEqual([
    [54, 54],
    [9, 9],
  ]);
});

test('check describes a cell in base units', () => {
  expect(describeScenario(load())).toContain(`Cells
  "lounge" at ap: multicast broadcast at 6000000 b/s, up to 6 retries, delay 0.001 s, drop-tail queue of 100
    phone: 54000000 b/s
    far (4 stations): 6000000 b/s, loss 0.1
`);
});
