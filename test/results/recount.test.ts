// Every figure that combines visits, flows or receivers, beside a plain recount from what each endpoint saw.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { meanUnicastTime } from '../../core/airtime.ts';
import { scenarioFile } from '../support/cli.ts';
import { logged } from '../support/raw-events.ts';
import { mean, simulate } from '../support/simulate.ts';

const [END, FEED, LADDER, SEGMENT, SIZE] = [16, 6e6, [100e3, 300e3], 0.5, 8000];
const VIEWERS = ['wired', 'traced', 'near', 'far'];
const PARAMS = {
  cbr: { rate: '200kbps' },
  rlm: {
    layers: ['40kbps', '40kbps', '80kbps'],
    minJoinTimer: '300ms',
    detectionTime: '300ms',
    detectionDeviation: '50ms',
  },
  tcp: { size: SIZE, gap: '300ms', variant: 'cubic' },
  dash: { ladder: LADDER.map((rate) => `${rate}bps`), segment: `${SEGMENT}s`, buffer: '2s' },
  'layered-fec': {},
  whalm: {},
  gcc: {},
  wmfc: {},
};

const sum = (values) => values.reduce((total, value) => total + value, 0);
const overlap = (from, to, start, stop) => Math.max(0, Math.min(to, stop) - Math.max(from, start));
const near = (value) => (value === null ? null : expect.closeTo(value, 6 - Math.log10(Math.max(1, Math.abs(value)))));
const ratio = (total, count) => (count > 0 ? total / count : null);

/** A wait that did not end counts as its age, or as the mean of those that did if that is more. */
function meanWait(ended, open) {
  return ended.length === 0 ? null : mean([...ended, ...open.map((age) => Math.max(age, mean(ended)))]);
}

const drawn = fc.record({
  seed: fc.integer({ min: 1, max: 10_000 }),
  protocols: fc.tuple(fc.constantFrom('tcp', 'dash', 'rlm', 'cbr'), fc.constantFrom(...Object.keys(PARAMS))),
  warmup: fc.integer({ min: 0, max: 4 }),
  stay: fc.constantFrom(undefined, '700ms', '3s'),
  zap: fc.constantFrom(undefined, '2s'),
  rates: fc.array(fc.constantFrom(0, 300e3, 2e6, 9e6), { minLength: 2, maxLength: 2 }).map((rates) => [1e6, ...rates]),
  outage: fc.record({
    host: fc.constantFrom(...VIEWERS),
    at: fc.integer({ min: 0, max: 12 }),
    length: fc.integer({ min: 1, max: 8 }),
  }),
});

function scenarioOf({ seed, protocols, warmup, stay, zap, rates, outage }) {
  const trace = scenarioFile(`duration_s,rate_bps\n${rates.map((rate) => `2,${rate}\n`).join('')}`, 'rates.csv');
  const cut = (at, up) => ({ at: `${at}s`, link: { from: 'edge', to: outage.host }, set: { up } });
  return {
    seed,
    duration: `${END}s`,
    warmup: `${warmup}s`,
    routers: ['edge'],
    hosts: ['a', 'b', ...VIEWERS],
    links: [
      ...['a', 'b'].map((from) => ({ from, to: 'edge', bandwidth: `${FEED}bps`, delay: '5ms' })),
      { from: 'edge', to: 'wired', bandwidth: '800kbps', delay: '20ms', loss: '2%' },
      { from: 'edge', to: 'traced', trace, delay: '10ms' },
    ],
    cells: [{ accessPoint: 'edge', rate: '6Mbps', multicast: 'unicast', stations: ['near', 'far'] }],
    events: [cut(outage.at, false), cut(outage.at + outage.length, true)].filter(({ at }) => parseInt(at) < END),
    sessions: ['a', 'b'].map((name, index) => ({
      name,
      protocol: `logged-${index}`,
      sender: name,
      receivers: VIEWERS,
      params: PARAMS[protocols[index]],
      ...(stay && index === 0 && { churn: { stay, away: '1s' } }),
    })),
    ...(zap && { zapping: [{ hosts: VIEWERS, sessions: ['a', 'b'], stay: zap }] }),
    expect: ['mean', 'max'].map((over) => ({ session: 'a', figure: 'packets', over, max: 0 })),
  };
}

/** The narrowest part of a viewer's path at one moment. `others` are the visits of all the flow's viewers. */
function capacityAt({ rates, outage }, host, time, others, size) {
  const isUp = (one) => one !== outage.host || time < outage.at || time >= outage.at + outage.length;
  if (!isUp(host)) return 0;
  if (host === 'wired') return 800e3;
  if (host === 'traced') return Math.min(FEED, rates[Math.floor(time / 2) % rates.length]);
  const copies = others.filter(
    (one) => ['near', 'far'].includes(one.host) && isUp(one.host) && one.start <= time && time < one.stop,
  );
  return (8e9 * size) / (copies.length * meanUnicastTime(size, 6e6, 0, 7));
}

function recountReception(setting, visits, others, size) {
  const { warmup } = setting;
  const activeTime = sum(visits.map(({ start, stop }) => overlap(start, stop, warmup, END)));
  const packets = visits.flatMap((visit) => visit.packets).filter(({ at }) => at >= warmup);
  const gaps = visits.flatMap(({ start, stop, packets: own }) => {
    const times = [Math.max(start, warmup), ...own.map(({ at }) => at).filter((at) => at >= warmup), stop];
    return times.slice(1).map((time, index) => time - times[index]);
  });
  const [served, unserved] = [true, false].map((was) => visits.filter((visit) => visit.packets.length > 0 === was));
  const seconds = Array.from({ length: END + 1 }, (_, second) => second);
  const edges = [...new Set([...seconds, ...others.flatMap(({ start, stop }) => [start, stop])])].sort((a, b) => a - b);
  const bits = edges.slice(1).map((to, index) => {
    const present = sum(visits.map(({ start, stop }) => overlap(edges[index], to, Math.max(start, warmup), stop)));
    return present > 0 ? present * capacityAt(setting, visits[0].host, (edges[index] + to) / 2, others, size) : 0;
  });
  return {
    visits: visits.length,
    activeTime: near(activeTime),
    packets: packets.length,
    throughput: near((8 * sum(packets.map(({ size }) => size))) / activeTime),
    meanDelay: near(ratio(sum(packets.map(({ delay }) => delay)), packets.length)),
    delay: { max: packets.length > 0 ? near(Math.max(...packets.map(({ delay }) => delay))) : null },
    longestGap: near(Math.max(...gaps)),
    joinTime: near(
      meanWait(
        served.map(({ start, packets: [first] }) => first.at - start),
        unserved.map(({ start, stop }) => stop - start),
      ),
    ),
    pathCapacity: near(sum(bits) / activeTime),
  };
}

function recountLevels({ warmup }, visits) {
  const held = [];
  let levelChanges = 0;
  for (const { start, stop, levels } of visits) {
    const changes = levels.filter(({ level }, index) => level !== (levels[index - 1]?.level ?? 0));
    levelChanges += changes.filter(({ at }, index) => index > 0 && at > start && at >= warmup).length;
    for (const [index, { at, level }] of changes.entries())
      held[level] = (held[level] ?? 0) + overlap(at, changes[index + 1]?.at ?? stop, warmup, END);
  }
  const longest = Math.max(0, ...held.filter(Boolean));
  return longest > 0 ? { levelChanges, level: held.indexOf(longest) } : {};
}

function recountPlayer(setting, visits) {
  const { warmup, outage } = setting;
  const isDead = (host, time) => capacityAt(setting, host, time, [], 1) === 0;
  const [started, blank] = [true, false].map((did) =>
    visits.filter(({ endpoint }) => endpoint.notes().length > 0 === did),
  );
  const edges = [outage.at, ...Array.from({ length: END }, (_, second) => second)];
  const failed = blank.filter(
    ({ host, start, stop }) =>
      !(setting.stay || setting.zap) ||
      stop - start > 1 ||
      [start, ...edges.filter((time) => time > start && time < stop)].some((time) => isDead(host, time)),
  );
  const waited = sum(failed.map(({ start, stop }) => overlap(start, stop, warmup, END)));
  const segments = started.flatMap(({ stop, endpoint }) =>
    endpoint.notes().map(([at, rung], index, all) => ({
      rate: LADDER[rung],
      shown: overlap(at / 1e9, at / 1e9 + SEGMENT, warmup, stop),
      stalled: overlap(at / 1e9 + SEGMENT + 1e-12, (all[index + 1]?.[0] ?? Infinity) / 1e9, warmup, stop),
    })),
  );
  const [shown, stalled] = ['shown', 'stalled'].map((key) => sum(segments.map((segment) => segment[key])));
  const starts = started.map(({ start, endpoint }) => endpoint.notes()[0][0] / 1e9 - start);
  return {
    failedStarts: failed.length,
    startupDelay: near(
      meanWait(
        starts,
        blank.map(({ start, stop }) => stop - start),
      ),
    ),
    meanBitrate: shown > 0 ? near(sum(segments.map((one) => one.rate * one.shown)) / (shown + waited)) : null,
    stallSeconds: shown + stalled > 0 ? near(stalled + waited) : null,
    stalls: shown + stalled > 0 ? segments.filter((one) => one.stalled > 0).length + failed.length : null,
  };
}

const plotted = (senders, name, warmup) =>
  senders.flatMap(({ plots }) =>
    plots.filter(({ plot, at }) => plot === name && at >= warmup).map(({ value }) => value),
  );

function recountTransfers({ warmup }, senders) {
  const ended = plotted(senders, 'completionTime', warmup);
  const open = senders.flatMap(({ stop, endpoint }) => {
    const { current } = endpoint.notes();
    return current ? stop - current.startedAt / 1e9 : [];
  });
  const rate = (8 * SIZE * ended.length) / sum(ended);
  const bits = 8 * SIZE * ended.length + sum(open.map((age) => Math.min(8 * SIZE, rate * age)));
  return {
    transfers: ended.length,
    meanCompletionTime: near(meanWait(ended, open)),
    longestCompletionTime: ended.length > 0 ? near(Math.max(...ended, ...open)) : null,
    transferRate: ended.length > 0 ? near(bits / sum([...ended, ...open])) : null,
  };
}

/** Counts of a protocol's own, which each endpoint gives for itself. */
function recountSums(logs, figures, specs) {
  const counts = Object.keys(specs ?? {}).filter((name) => (specs[name].kind ?? specs[name]) === 'count');
  const own = logs.map(({ endpoint }) => endpoint.figures?.() ?? {});
  return Object.fromEntries(
    counts.flatMap((name) => (name in own[0] && name in figures ? [[name, sum(own.map((one) => one[name]))]] : [])),
  );
}

test('the summary agrees with a recount, under churn, zapping, traces, cells and outages', () => {
  const seen = new Set();
  const property = fc.property(drawn, (setting) => {
    const logs = [[], []];
    const protocols = setting.protocols.map((name, index) => ({
      ...logged(name, logs[index]),
      name: `logged-${index}`,
    }));
    const source = scenarioOf(setting);
    const { summary, network } = simulate(source, { protocols });
    for (const [index, session] of summary.sessions.entries()) {
      const [name, { figureKinds }] = [setting.protocols[index], protocols[index]];
      const all = logs[index].map((log) => ({ ...log, stop: Math.min(END, log.stop) }));
      const measured = all.filter(({ start, stop }) => overlap(start, stop, setting.warmup, END) > 0);
      const [senders, viewers] = ['sender', 'receiver'].map((role) => measured.filter((log) => log.role === role));
      const { packetSize } = network.sessions[index].params;
      for (const row of summary.receivers.filter((one) => one.session === session.name)) {
        const visits = viewers.filter(({ host }) => host === row.host);
        expect(row.visits).toBe(visits.length);
        if (visits.length === 0) continue;
        const others = session.flows ? visits : viewers;
        expect(row).toMatchObject({
          ...recountReception(setting, visits, others, packetSize),
          ...recountLevels(setting, visits),
        });
        expect(row.figures ?? {}).toMatchObject(recountSums(visits, row.figures ?? {}, figureKinds.receiver));
        if (name === 'dash') expect(row.figures).toMatchObject(recountPlayer(setting, visits));
        if (row.figures?.failedStarts > 0 && row.figures.startupDelay !== null) seen.add('a failed start');
        if (visits.length > 1) seen.add(name);
      }
      if (senders.length === 0) continue;
      expect(session.figures).toMatchObject(recountSums(senders, session.figures, figureKinds.session));
      if (name === 'tcp') expect(session.figures).toMatchObject(recountTransfers(setting, senders));
      if (figureKinds.session?.meanRoundTrip) {
        const samples = plotted(senders, 'roundTrip', setting.warmup);
        expect(session.figures.meanRoundTrip).toEqual(near(ratio(sum(samples), samples.length)));
      }
    }
    const counts = summary.receivers
      .filter(({ session, visits }) => session === 'a' && visits > 0)
      .map(({ packets }) => packets);
    const [average, most] = counts.length > 0 ? [mean(counts), Math.max(...counts)] : [null, null];
    expect(summary.expectations).toMatchObject([{ value: near(average) }, { value: most }]);
  });
  fc.assert(property, { numRuns: 50 });
  expect([...seen]).toEqual(expect.arrayContaining(['a failed start', ...Object.keys(PARAMS)]));
});
