import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { scenarioFile, scratchFolder } from '../support/cli.ts';

const NETWORK = `duration: 20s
routers: [core]
hosts: [studio, spare, { name: viewer, count: 4 }]
links:
  - { name: up, from: studio, to: core, bandwidth: 1Gbps, delay: 1ms }
  - { name: last, from: core, to: viewer, bandwidth: 10Mbps, delay: 10ms }
  - { name: side, from: core, to: spare, bandwidth: 10Mbps, delay: 10ms }
sessions:
  - { name: show, protocol: cbr, sender: studio, receivers: [viewer] }
`;
const BACKWARDS = ['links.last.from=viewer', 'links.last.to=core'];
const TCP = 'sessions.show.protocol=tcp';
const sessionWith = (protocol, params) => [`sessions.show.protocol=${protocol}`, `sessions.show.params={ ${params} }`];
const tcpWith = (params) => sessionWith('tcp', params);
const MARKING = 'links.last.queue={ type: red, ecn: true }';
const event = (set, link = 'last', at = '5s') => `{ at: ${at}, link: ${link}, set: { ${set} } }`;
const events = (...list) => `events=[${list.join(', ')}]`;

function load(set) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'cell.trace'), '1\n');
  writeFileSync(join(folder, 'late.csv'), 's,Mbps\n0,0\n60,1\n');
  return loadScenario(scenarioFile(NETWORK, 'net.yaml', folder), { set });
}

test.for([
  [
    [...BACKWARDS, 'links.last.loss=20%'],
    /^links.1.loss: applies only from viewer to core, which carries nothing.*swap from and to/,
  ],
  [[...BACKWARDS, 'links.last.trace=cell.trace'], /^links.1.trace: applies only from viewer to core/],
  [[...BACKWARDS, 'links.last.loss=20%', TCP], /^links.1.loss: .* carries only feedback/],
  [['links.last.reverse.loss=1%'], /^links.1.reverse.loss: has no effect, since nothing is sent from viewer to core/],
  [['links.last.reverse.bandwidth=1Mbps'], /^links.1.reverse.bandwidth: has no effect/],
  [sessionWith('gcc', 'startRate: 3Mbps'), /^sessions.0.params.startRate: has no effect above maxRate/],
  [sessionWith('gcc', 'startRate: 100kbps'), /^sessions.0.params.startRate: has no effect below minRate/],
  [sessionWith('gcc', 'threshold: 1ms'), /^sessions.0.params.threshold: .*from 6ms to 600ms/],
  [
    ['sessions.show.protocol=gcc', 'links.last.bandwidth=128kbps'],
    /^sessions.0.params.minRate: .*minRate of 150kbps, so it keeps a link of 128kbps on its path full/,
  ],
  [sessionWith('nada', 'minRate: 20Mbps, maxRate: 30Mbps'), /^sessions.0.params.minRate: .*a link of 10Mbps/],
  [sessionWith('nada', 'markPenalty: 5ms'), /^sessions.0.params.markPenalty: has no effect.*add ecn: true/],
  [sessionWith('dash', 'variant: dctcp'), /^sessions.0.params.variant: no queue on the path marks/],
  [['links.last.reverse={}'], /^links.1.reverse: is empty/],
  [['links.side.loss=1%'], /^links.2.loss: .*no session's path crosses/],
  [['links.last.trace=late.csv'], /^links.1.trace: lets nothing through/],
  [['links.last.queue={ type: red, limit: 3 }'], /^links.1.queue.limit: .*acts as drop-tail; raise limit above 15/],
  [['links.last.queue={ type: red, limit: 12, gentle: true }'], /^links.1.queue.gentle: has no effect/],
  [['links.last.queue={ type: red, ecn: true }', TCP], /^links.1.queue.ecn: .*no traffic here can be marked/],
  [['links.last.queue={ type: codel, ecn: true }'], /^links.1.queue.ecn: .*no traffic here can be marked/],
  [['links.last.queue={ type: fq_codel, ceThreshold: 1ms }'], /^links.1.queue.ceThreshold: .*can be marked/],
  [['links.last.queue={ type: codel, limit: 5 }'], /^links.1.queue.limit: a full queue waits 4ms.*acts as drop-tail/],
  [['links.last.queue=64B'], /^links.1.queue.limitBytes: is less than a packet of 1000 bytes/],
  [['links.last.queue={ limit: 50, limitBytes: 64kB }'], /^links.1.queue.limitBytes: .*holds the queue to 50000/],
  [['links.last.queue=priority'], /^links.1.queue.type: .*no layered session/],
  [['links.side.queue=pie'], /^links.2.queue: .*no session's path crosses/],
  [['links.last.leaveLatency=2s', TCP], /^links.1.leaveLatency: .*no multicast session/],
  [[events(event('queue: 30')), 'links.last.queue=codel'], /^events.0.set.queue: .*CoDel becomes drop-tail/],
  [['links.last.loss={ rate: 0, retries: 3 }'], /^links.1.loss.retries: has no effect/],
  [['links.last.loss={ type: gilbert, goodToBad: 0, badToGood: 0.5 }'], /^links.1.loss.goodToBad: .*never reaches/],
  [[TCP, 'sessions.show.params.ecn=true'], /^sessions.0.params.ecn: .*no queue on the path marks/],
  [tcpWith('variant: dctcp'), /^sessions.0.params.variant: no queue on the path marks, so dctcp is only newreno/],
  [tcpWith('variant: dctcp, ecn: false'), /^sessions.0.params.ecn: without marks dctcp is only newreno/],
  [[...tcpWith('variant: bbr, ecn: true'), MARKING], /^sessions.0.params.ecn: bbr ignores marks/],
  [[...tcpWith('variant: cubic'), 'links.up.queue=codel'], /^links.0.queue.type: .*put a router before this link/],
  [tcpWith('gap: 1s'), /^sessions.0.params.gap: has no effect, since a transfer without a size never ends/],
  [tcpWith('sizeShape: 1.2'), /^sessions.0.params.sizeShape: has no effect/],
  [tcpWith('initialWindow: 30, maxWindow: 20'), /^sessions.0.params.initialWindow: has no effect above .* 20/],
  [['sessions.show.protocol=wmfc', 'links.last.queue=red'], /^sessions.0.protocol: .*will flood.*ecn: true.*wmfc-loss/],
  [
    ['sessions.show.protocol=wmfc', 'links.up.queue={ type: red, ecn: true }'],
    /^sessions.0.protocol: .*slowest link of its path makes none/,
  ],
  [['sessions.show.spread=100h'], /^sessions.0.spread: .* 4 of 4 receivers never start/],
  [[TCP, 'sessions.show.params.startWithin=1min'], /^sessions.0.params.startWithin: .*may never open/],
  [['sessions.show.start=20s'], /^sessions.0.start: the run ends before/],
  [['sessions.show.stop=30s'], /^sessions.0.stop: has no effect/],
  [['sessions.show.stop=5s', 'warmup=8s'], /^sessions.0.stop: .*within the warm-up of 8s/],
  [['record.detail=spare'], /^record.detail.0: is in no session/],
  [['record.interval=1min'], /^record.interval: is longer than the run/],
  [[events(event('up: false', 'last', '1min'))], /^events.0.at: the run ends before/],
  [[events(event('reverse: {}'))], /^events.0.set: changes nothing, since reverse is empty/],
  [[events(event('bandwidth: 10Mbps, up: true, loss: 0'))], /^events.0.set: changes nothing/],
  [[events(event('up: false', 'side'))], /^events.0.link: no session's path crosses/],
  [[events(event('up: false')), 'sessions.show.stop=2s'], /^events.0.at: the sessions on this link stop at 2s/],
  [[events(event('loss: 1%', '{ from: viewer, to: core }'))], /^events.0.set.loss: applies only from viewer to core/],
  [[events(event('up: false'), event('up: true'))], /^events.0.set.up: .*a later event sets it again/],
  [
    [events(event('bandwidth: 5Mbps')), 'links.last.reverse.bandwidth=64kbps', TCP],
    /^events.0.set.bandwidth: also changes the way back, from 64kbps to 5Mbps; .*reverse: { bandwidth: 64kbps }/,
  ],
  [[events(event('delay: 20ms')), 'links.last.reverse.delay=1ms'], /^events.0.set.delay: .*from 1ms to 20ms/],
  [
    [events(event('bandwidth: 5Mbps')), 'links.last.trace=cell.trace'],
    /^events.0.set.bandwidth: ends the link's trace/,
  ],
  [[events(event('queue: { limit: 30 }')), 'links.last.queue=red'], /^events.0.set.queue: .*RED becomes drop-tail/],
  [
    [events(event('loss: 5%')), 'links.last.loss={ rate: 1%, retries: 2 }'],
    /^events.0.set.loss: replaces the whole loss/,
  ],
  // 12,500 packets a second for 10 s on each of 400 links.
  [
    [
      'duration=60s',
      'hosts.viewer.count=400',
      'sessions.show.params.rate=100Mbps',
      'links.last.bandwidth=1Gbps',
      'links.last.delay=10s',
    ],
    /^links.1.delay: this run may need about 2.\d GB.*50,000,000 packets/,
  ],
  [
    ['duration=600s', 'sessions.show.params.rate=1Gbps', 'links.up.bandwidth=500Mbps', 'links.up.queue=10000000'],
    /^links.0.queue: .* GB.*10,000,000 packets may wait/,
  ],
  [['duration=600s', TCP, 'links.last.bandwidth=1Gbps', 'links.up.queue=10000000'], /^links.0.queue: .* GB/],
  [['record.interval=20us'], /^record.interval: .* GB.*use 200us or more, or leave it out for 200ms/],
  [['hosts.viewer.count=120000'], /^sessions.0.receivers: .* GB.*120,000 receivers/],
])('%j gets one warning', ([set, message]) => {
  expect(load(set).warnings).toMatchObject([{ message: expect.stringMatching(message) }]);
});

test.for([
  [[]],
  [['links.last.loss=1%', 'links.last.reverse.loss=1%']],
  [['links.last.loss=1%', 'links.side.loss=1%']],
  [['links.last.reverse.loss=1%', TCP]],
  [[...tcpWith('variant: dctcp'), MARKING]],
  [[...tcpWith('variant: cubic, smallQueues: false'), 'links.up.queue=codel']],
  [[...sessionWith('dash', 'variant: dctcp'), MARKING]],
  [[...sessionWith('nada', 'ecn: true, markPenalty: 5ms'), MARKING]],
  [[...sessionWith('strata', 'maxRate: 1Mbps'), MARKING]],
  [sessionWith('gcc', 'maxRate: 200kbps')],
  [tcpWith('variant: cubic, maxWindow: 4, size: 100kB, sizeShape: 1.2, gap: 1s')],
  [[...BACKWARDS, 'links.last.reverse.loss=1%']],
  [[...BACKWARDS, 'links.last.queue={ type: red, ecn: true }', 'sessions.show.protocol=wmfc']],
  [['links.last.queue={ type: red, limit: 12 }', 'links.last.loss=0', 'sessions.show.protocol=wmfc-loss']],
  [['links.last.trace=cell.trace', 'sessions.show.spread=20s', 'sessions.show.stop=20s']],
  [[TCP, 'links.last.reverse.bandwidth=64kbps', events(event('bandwidth: 5Mbps, reverse: { bandwidth: 64kbps }'))]],
  [[events(event('bandwidth: 10Mbps', 'last', '9s'), event('bandwidth: 1Mbps', '{ from: core, to: viewer-2 }'))]],
  [['links.last.queue=fq-codel', 'links.up.queue=64KiB', 'links.last.leaveLatency=2s']],
  [['links.last.queue=priority', 'sessions.show.protocol=rlm']],
  [['links.last.queue=dualpi2', TCP, 'sessions.show.params.ecn=true']],
  [['links.last.queue=10000000', 'links.last.delay=600ms', 'duration=1h']],
])('%j gets none, nor does its stored form with every default', ([set]) => {
  const { warnings, bundle } = load(set);
  expect(warnings).toEqual([]);
  if (Object.keys(bundle.files).length === 0) expect(loadScenario(bundle.resolved).warnings).toEqual([]);
});

test('a warning has its file and line, and a thousand alike are one', () => {
  const hosts = Array.from({ length: 1000 }, (_, index) => `h${index}`);
  const links = hosts.map((from) => `  - { from: ${from}, to: studio, bandwidth: 1Mbps, delay: 1ms, loss: 1% }`);
  const text = `duration: 1s\nhosts: [studio, ${hosts}]\nlinks:\n${links.join('\n')}
sessions: [{ protocol: cbr, sender: studio, receivers: [${hosts}] }]`;
  const source = scenarioFile(text);
  expect(loadScenario(source).warnings).toMatchObject([
    {
      source,
      line: 4,
      message: expect.stringMatching(/likewise links.1.loss, links.2.loss, links.3.loss and 996 more/),
    },
  ]);
});
