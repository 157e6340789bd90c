import fc from 'fast-check';
import { BUILT_IN_PROTOCOLS } from '../../protocols/registry.ts';

/** The gateway needs an outside program. */
export const REPEATABLE_PROTOCOLS = BUILT_IN_PROTOCOLS.map(({ name }) => name).filter((name) => name !== 'udp');

const between = (min, max) => fc.integer({ min, max });
const inUnit = (unit, min, max) => between(min, max).map((value) => `${value}${unit}`);
const someOf = (model, requiredKeys = []) => fc.record(model, { requiredKeys, noNullPrototype: true });
const allOf = (model) => someOf(model, Object.keys(model));

const limits = { limit: between(0, 40), limitBytes: between(0, 40_000) };
const coDel = { interval: inUnit('ms', 20, 200), ecn: fc.boolean(), ceThreshold: inUnit('ms', 0, 10) };

const queue = fc.oneof(
  allOf({ limit: between(0, 30) }),
  allOf({
    type: fc.constant('red'),
    limit: between(10, 40),
    minThreshold: between(1, 4),
    maxThreshold: between(5, 12),
    weight: fc.constantFrom(0.002, 0.05),
    ecn: fc.boolean(),
    gentle: fc.boolean(),
    spacing: fc.constantFrom('classic', 'wait'),
  }),
  fc.oneof(
    allOf({ type: fc.constantFrom('droptail', 'red'), limitBytes: between(0, 30_000) }),
    someOf({ type: fc.constant('priority'), ...limits }, ['type']),
    someOf({ type: fc.constant('codel'), ...limits, ...coDel }, ['type']),
    someOf({ type: fc.constant('fq-codel'), ...limits, ...coDel, flows: between(1, 8), splitLayers: fc.boolean() }, [
      'type',
    ]),
    someOf({ type: fc.constant('pie'), ...limits, target: inUnit('ms', 2, 30), ecn: fc.boolean() }, ['type']),
    someOf({ type: fc.constant('dualpi2'), ...limits, target: inUnit('ms', 2, 30) }, ['type']),
  ),
);

const listedLoss = allOf({
  type: fc.constant('list'),
  packets: fc.array(between(1, 60), { minLength: 1, maxLength: 12 }),
});

const loss = fc.oneof(
  listedLoss,
  allOf({ rate: inUnit('%', 0, 10), retries: between(0, 2) }),
  allOf({ type: fc.constant('gilbert'), rate: inUnit('%', 1, 10), burst: between(1, 5) }),
);

// Round delays and rates make packets meet at one instant, which is where orders can differ.
const settings = {
  bandwidth: fc.oneof(fc.constantFrom('400kbps', '1Mbps', '8Mbps'), inUnit('kbps', 100, 3000)),
  delay: fc.oneof(fc.constantFrom('10ms', '20ms'), inUnit('us', 5000, 40_000)),
  jitter: inUnit('ms', 0, 8),
  queue,
  leaveLatency: inUnit('ms', 0, 2000),
  loss,
  reorder: allOf({ rate: inUnit('%', 0, 30), by: fc.oneof(fc.constantFrom('8ms', '20ms'), inUnit('us', 1, 150_000)) }),
  duplicate: fc.oneof(inUnit('%', 0, 20), fc.constant('100%')),
};
const link = someOf({ ...settings, reverse: someOf(settings) }, ['bandwidth', 'delay']);
const change = fc.oneof(
  allOf({ up: fc.boolean() }),
  someOf(settings, ['bandwidth']),
  someOf(settings, ['delay']),
  allOf({ queue }),
);

/** When an event happens. */
const times = someOf(
  {
    at: between(0, 5999),
    for: inUnit('ms', 1, 2000),
    repeat: someOf({ every: between(200, 3000), span: between(1, 6000) }, ['every']),
  },
  ['at'],
).map(({ at, repeat: { every, span } = {}, ...rest }) => ({
  at: `${at}ms`,
  ...rest,
  ...(every && { every: `${every}ms` }),
  ...(span && { until: `${at + span}ms` }),
}));

const frameRate = fc.constantFrom('6Mbps', '12Mbps', '54Mbps');
const frameLoss = fc.oneof(
  listedLoss,
  inUnit('%', 0, 50),
  allOf({ type: fc.constant('gilbert'), rate: inUnit('%', 1, 10), burst: between(1, 5) }),
);
const station = someOf({ rate: frameRate, loss: frameLoss });
const { delay, leaveLatency } = settings;
const multicast = fc.constantFrom('broadcast', 'unicast');
const cell = someOf({ delay, multicast, multicastRate: frameRate, retries: between(0, 3), queue, leaveLatency }, [
  'delay',
  'multicast',
]);
const stationChange = fc.oneof(
  allOf({ up: fc.boolean() }),
  someOf({ rate: frameRate, loss: frameLoss, delay, queue }, ['rate']),
);
/** Of the hosts but the first, which stays outside so that there is a link to cut. */
const wireless = allOf({
  stations: fc.array(fc.option(station, { freq: 4 }), { minLength: 6, maxLength: 6 }),
  cells: fc.tuple(cell, cell),
  events: fc.array(fc.tuple(times, fc.nat(), fc.boolean(), stationChange), { maxLength: 4 }),
});

/** Moves some hosts from their links into the cells of their routers. */
function withCells(scenario, { stations, cells, events }) {
  const moved = scenario.links.filter(({ to }) => stations[scenario.hosts.indexOf(to) - 1]);
  if (moved.length === 0) return scenario;
  const links = scenario.links.filter((link) => !moved.includes(link));
  const stationEvents = events.map(([when, pick, isWholeCell, set]) => {
    const { from, to } = moved[pick % moved.length];
    return { ...when, link: isWholeCell ? from : { from, to }, set };
  });
  return {
    ...scenario,
    links,
    cells: [...new Set(moved.map(({ from }) => from))].map((accessPoint, index) => ({
      accessPoint,
      stations: moved
        .filter(({ from }) => from === accessPoint)
        .map(({ to }) => ({ hosts: to, ...stations[scenario.hosts.indexOf(to) - 1] })),
      ...cells[index % cells.length],
    })),
    events: [...scenario.events.map((event) => ({ ...event, link: event.link % links.length })), ...stationEvents],
  };
}

const session = allOf({
  protocol: fc.constantFrom(...REPEATABLE_PROTOCOLS),
  sender: fc.nat(),
  receivers: fc.array(fc.nat(), { minLength: 1, maxLength: 4 }),
  start: between(0, 3),
  length: between(2, 30),
  spread: between(0, 1),
  flag: fc.boolean(),
  tcp: someOf({
    variant: fc.constantFrom('tahoe', 'reno', 'newreno', 'cubic', 'bbr', 'dctcp'),
    sack: fc.constant(true),
    delayedAck: fc.boolean(),
    smallQueues: fc.boolean(),
    initialWindow: between(1, 20),
    size: between(1, 200_000),
    sizeShape: fc.constant(1.3),
    gap: inUnit('ms', 0, 500),
  }),
});

const PARAMS = {
  cbr: (flag) => ({ rate: '640kbps', jitter: flag }),
  tcp: (flag, tcp) => ({ ecn: flag, ...tcp }),
  dash: (flag, { variant = 'cubic' }) => ({
    algorithm: flag ? 'bola-o' : 'throughput',
    variant,
    segment: '500ms',
    buffer: '2s',
  }),
  gcc: (flag) => ({ startRate: flag ? '1Mbps' : '300kbps' }),
  nada: (flag) => ({ ecn: flag }),
  'wmfc-loss': (flag) => ({ repairedLoss: flag ? '10%' : 0 }),
  rlm: () => ({ minJoinTimer: '500ms', detectionTime: '500ms', detectionDeviation: '200ms' }),
};

const wiredScenario = allOf({
  seed: between(1, 1000),
  duration: between(6, 12),
  warmup: between(0, 2),
  routers: fc.array(fc.tuple(fc.nat(), link), { maxLength: 4 }),
  shortcuts: fc.array(fc.tuple(fc.nat(), fc.nat(), link), { maxLength: 2 }),
  hosts: fc.array(fc.tuple(fc.nat(), link), { minLength: 2, maxLength: 7 }),
  sessions: fc.array(session, { minLength: 1, maxLength: 3 }),
  events: fc.array(fc.tuple(times, fc.nat(), change), { maxLength: 4 }),
}).map(({ seed, duration, warmup, routers, shortcuts, hosts, sessions, events }) => {
  const router = (pick, count = routers.length + 1) => `r${pick % count}`;
  const host = (pick) => `h${pick % hosts.length}`;
  const links = [
    ...routers.map(([parent, spec], index) => ({ from: router(parent, index + 1), to: router(index + 1), ...spec })),
    ...hosts.map(([parent, spec], index) => ({ from: router(parent), to: host(index), ...spec })),
  ];
  for (const [a, b, spec] of shortcuts) {
    const ends = [router(a), router(b)];
    const isNew = !links.some(({ from, to }) => ends.includes(from) && ends.includes(to));
    if (ends[0] !== ends[1] && isNew) links.push({ from: ends[0], to: ends[1], ...spec });
  }
  return {
    seed,
    duration: `${duration}s`,
    warmup: `${warmup}s`,
    routers: Array.from({ length: routers.length + 1 }, (_, index) => router(index)),
    hosts: hosts.map((_, index) => host(index)),
    links,
    sessions: sessions.map(({ protocol, sender, receivers, start, length, spread, flag, tcp }, index) => ({
      name: `s${index}`,
      protocol,
      sender: host(sender),
      receivers: [...new Set(receivers.map((pick) => host(sender + 1 + (pick % (hosts.length - 1)))))],
      start: `${start}s`,
      stop: `${start + length}s`,
      spread: `${spread}s`,
      params: PARAMS[protocol]?.(flag, tcp) ?? {},
    })),
    events: events.map(([when, pick, set]) => ({ ...when, link: pick % links.length, set })),
  };
});

const meanTime = inUnit('ms', 200, 4000);
const comingAndGoing = someOf({
  drawn: someOf({
    bandwidth: fc.constantFrom({ uniform: ['200kbps', '3Mbps'] }, { lognormal: { median: '1Mbps', sigma: 0.5 } }),
    delay: fc.constantFrom({ uniform: ['5ms', '40ms'] }, { choice: ['10ms', '20ms'], weights: [3, 1] }),
    loss: fc.constant({ rate: { uniform: ['0%', '10%'] } }),
  }),
  churn: fc.array(fc.option(allOf({ stay: meanTime, away: meanTime }), { nil: undefined }), {
    maxLength: 3,
    minLength: 1,
  }),
  zap: meanTime,
  over: fc.constantFrom('each', 'mean', 'min', 'max', 'p95'),
});

/** Draws the hosts' lines, and adds churn, zapping between the first two sessions, and expectations. */
function withAudience(scenario, { drawn, churn = [], zap, over }) {
  const [first, second] = scenario.sessions;
  const zappers = zap && second ? first.receivers.filter((host) => host !== second.sender) : [];
  const conditions = [
    { session: first.name, figure: 'delay.p95', over, max: '100ms' },
    { receivers: first.receivers, figure: 'lossRate', over, max: '2%' },
  ];
  return {
    ...scenario,
    links: scenario.links.map((one) => (scenario.hosts.includes(one.to) ? { ...one, ...drawn } : one)),
    sessions: scenario.sessions.map((one, index) => ({
      ...one,
      ...(one === second && { receivers: [...new Set([...one.receivers, ...zappers])] }),
      ...(churn[index] && { churn: churn[index] }),
    })),
    ...(zappers.length > 0 && { zapping: [{ hosts: zappers, sessions: [first.name, second.name], stay: zap }] }),
    ...(over && { expect: conditions }),
  };
}

const rerouting = allOf({
  convergence: fc.oneof(fc.constantFrom('0s', '10ms', '200ms'), inUnit('ms', 1, 1000)),
  spare: link,
  cost: fc.constantFrom(0.5, 1, 2),
  twoLinks: fc.array(fc.boolean(), { minLength: 7, maxLength: 7 }),
  failures: fc.array(fc.tuple(between(0, 5999), inUnit('ms', 10, 3000), fc.nat()), { minLength: 3, maxLength: 8 }),
});

/** Adds a router that has a link to every other and to some hosts, so that there are ways round, and then failures. */
function withRouting(scenario, { convergence, spare, cost, twoLinks, failures }) {
  const ends = [...scenario.routers, ...scenario.hosts.filter((_, index) => twoLinks[index])];
  const links = [...scenario.links, ...ends.map((to) => ({ from: 'spare', to, ...spare, cost }))];
  const hasChoice = links.flatMap(({ to }, index) => (ends.includes(to) ? index : []));
  const outages = failures.map(([at, length, pick]) => ({
    at: `${at}ms`,
    for: length,
    link: hasChoice[pick % hasChoice.length],
    set: { up: false },
  }));
  const routers = [...scenario.routers, 'spare'];
  return { ...scenario, routing: { convergence }, routers, links, events: [...scenario.events, ...outages] };
}

/**
 * Small scenarios, as data: any connected topology, every option of a link, a cell and an audience, timed changes, routes
 * that move and any protocols.
 */
export const randomScenario = fc
  .tuple(
    wiredScenario,
    fc.option(wireless, { freq: 2 }),
    fc.option(comingAndGoing, { freq: 2 }),
    fc.option(rerouting, { freq: 2 }),
  )
  .map(([wired, cells, audience, routing]) => {
    const placed = cells === null ? wired : withCells(wired, cells);
    const scenario = audience === null ? placed : withAudience(placed, audience);
    return routing === null ? scenario : withRouting(scenario, routing);
  });
