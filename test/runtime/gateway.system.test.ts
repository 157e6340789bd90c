import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { layercast, scenarioFile, scratchFolder, startLayercast } from '../support/cli.ts';
import { needProgram } from '../support/programs.ts';
import { linkOf } from '../support/simulate.ts';
import { startProcess } from '../support/start-process.ts';
import { until } from '../support/waiting.ts';

const LOOPBACK = '127.0.0.1';

/** A socket on a free port, which notes what comes and may pass it on. */
async function openSocket(onDatagram = () => {}) {
  const socket = createSocket({ type: 'udp4', recvBufferSize: 1 << 20 });
  const heard = [];
  socket.on('message', (bytes) => (heard.push({ bytes, at: performance.now() }), onDatagram(bytes)));
  await once(socket.bind(0, LOOPBACK), 'listening');
  onTestFinished(() => void socket.close());
  return { heard, port: socket.address().port, send: (bytes, port) => socket.send(bytes, port, LOOPBACK) };
}

function gatewayScenario(params, link = {}, viewers = 1) {
  return scenarioFile({
    duration: '10min',
    routers: ['router'],
    hosts: ['camera', { name: 'viewer', count: viewers }],
    links: [
      { from: 'camera', to: 'router', bandwidth: '1Gbps', delay: '10ms', queue: { limit: 1000 } },
      { from: 'router', to: 'viewer', bandwidth: '1Gbps', delay: '10ms', queue: { limit: 1000 }, ...link },
    ],
    sessions: [{ protocol: 'udp', sender: 'camera', receivers: ['viewer'], params: { inputPort: 0, ...params } }],
  });
}

/** It runs until the test stops it, so that a slow machine cannot outlast it. */
async function startGateway(file, flags = [], pace = ['--realtime']) {
  const { child, output, exited } = startLayercast(['run', file, '--json', ...pace, ...flags]);
  const [, port] = await until(() => /udp:\/\/127\.0\.0\.1:(\d+) goes into camera/.exec(output.stderr));
  const stop = async () => (child.kill('SIGINT'), JSON.parse((await exited).stdout));
  return { port: Number(port), stop };
}

/** An even port that is free, and the next for RTCP. */
async function freeRtpPort() {
  for (;;) {
    const [first, second] = [createSocket('udp4'), createSocket('udp4')];
    await once(first.bind(0, LOOPBACK), 'listening');
    const { port } = first.address();
    const isFree = await once(second.bind(port ^ 1, LOOPBACK), 'listening').catch(() => false);
    await Promise.all([first, second].map((socket) => once(socket.close(), 'close')));
    if (isFree) return port & ~1;
  }
}

const startFfmpeg = (program, args) => startProcess(program, ['-hide_banner', '-nostdin', '-nostats', ...args.flat()]);

test("ffmpeg streams RTP to another ffmpeg over a lossy link, and the loss and delay are the link's", async (context) => {
  const program = needProgram(context, 'ffmpeg');
  const playerPort = await freeRtpPort();
  const description = join(scratchFolder(), 'stream.sdp');
  writeFileSync(
    description,
    `v=0\nc=IN IP4 ${LOOPBACK}\nm=video ${playerPort} RTP/AVP 96\na=rtpmap:96 MP4V-ES/90000\n`,
  );
  const player = startFfmpeg(program, [
    ['-v', 'debug', '-protocol_whitelist', 'file,udp,rtp', '-localaddr', LOOPBACK, '-listen_timeout', '200'],
    ['-reorder_queue_size', '2', '-analyzeduration', '200000', '-i', description],
    ['-flush_packets', '1', '-f', 'framecrc', 'pipe:1'],
  ]);
  await until(() => player.output.stderr.includes('setting jitter buffer size'));

  // A tap on each side of the gateway reads the wall clock, which owes nothing to the run's own figures.
  const after = await openSocket((bytes) => after.send(bytes, playerPort));
  const link = { delay: '190ms', loss: { type: 'bernoulli', rate: '5%' } };
  const gateway = await startGateway(gatewayScenario({ outputPort: after.port }, link));
  const before = await openSocket((bytes) => before.send(bytes, gateway.port));
  const camera = startFfmpeg(program, [
    ['-re', '-f', 'lavfi', '-i', 'testsrc2=size=160x90:rate=25:duration=5', '-c:v', 'mpeg4', '-q:v', '2', '-g', '10'],
    ['-bsf:v', 'dump_extra', '-f', 'rtp', '-rtpflags', 'skip_rtcp'],
    `udp://${LOOPBACK}:${before.port}?pkt_size=300&localaddr=${LOOPBACK}`,
  ]);
  expect((await camera.exited).status, camera.output.stderr).toBe(0);
  // Links keep order, so once a later datagram is through, the stream is too. Players ignore one that is not RTP.
  const isRtp = ({ bytes }) => bytes.length > 1;
  await until(() => (before.send(Buffer.of(0), before.port), !after.heard.every(isRtp)));
  const summary = await gateway.stop();

  const [sent, received] = [before, after].map(({ heard }) => heard.filter(isRtp));
  const sequenceOf = ({ bytes }) => bytes.readUInt16BE(2);
  const bySequence = new Map(sent.map((packet) => [sequenceOf(packet), packet]));
  const [viewer] = summary.receivers;
  expect(summary.repeatable).toBe(false);
  expect(sent.length).toBeGreaterThan(1000);
  expect(received.every((packet) => packet.bytes.equals(bySequence.get(sequenceOf(packet)).bytes))).toBe(true);

  const lost = sent.length - received.length;
  expect(Math.abs(lost - 0.05 * sent.length)).toBeLessThan(3 * Math.sqrt(0.05 * 0.95 * sent.length));
  const lostMarkers = linkOf(summary, 'router', 'viewer-1').channelLosses - lost;
  expect(lostMarkers).toBeGreaterThanOrEqual(0);
  expect(lostMarkers).toBeLessThanOrEqual(before.heard.length - sent.length);

  // A busy machine holds up some datagrams, so the quicker ones show the link.
  const delays = received.map((packet) => packet.at - bySequence.get(sequenceOf(packet)).at).sort((a, b) => a - b);
  expect(Math.abs(delays[Math.floor(delays.length / 4)] - 200)).toBeLessThan(30);
  expect(viewer.meanDelay).toBeCloseTo(0.2, 3);

  const missed = () =>
    [...player.output.stderr.matchAll(/RTP: missed (\d+) packets/g)].reduce((sum, [, count]) => sum + Number(count), 0);
  await until(() => missed() > 0.8 * lost && player.output.stdout.split('\n').length > 80);
  expect(missed()).toBeLessThanOrEqual(lost);
});

test.for([[[]], [['--nats']], [['--workers', '2']]])(
  'a group gets each datagram unchanged, at a port for each receiver %j',
  async ([flags], context) => {
    if (flags.includes('--nats')) needProgram(context, 'nats-server');
    const viewers = [await openSocket(), await openSocket(), await openSocket()];
    const gateway = await startGateway(gatewayScenario({ outputPort: viewers.map(({ port }) => port) }, {}, 3), flags);
    const camera = await openSocket();
    // What is sent before the joins have arrived goes nowhere.
    await until(() => (camera.send('hello', gateway.port), viewers.every(({ heard }) => heard.length > 0)));
    const datagrams = [Buffer.alloc(0), Buffer.from('text'), Buffer.alloc(65_507, 7)];
    for (const datagram of datagrams) camera.send(datagram, gateway.port);
    await until(() => viewers.every(({ heard }) => heard.at(-1).bytes.length === 65_507));
    for (const { heard } of viewers) {
      expect(heard.slice(-3).map(({ bytes }, index) => bytes.equals(datagrams[index]))).toEqual([true, true, true]);
    }
    const summary = await gateway.stop();
    expect(linkOf(summary, 'camera', 'router').delivered).toBeLessThanOrEqual(
      Math.max(...viewers.map(({ heard }) => heard.length)),
    );
  },
);

test.for([[['--live']], [['--speed', '1']]])('%j is real time enough for a gateway', async ([pace]) => {
  const [camera, viewer] = [await openSocket(), await openSocket()];
  const gateway = await startGateway(gatewayScenario({ outputPort: viewer.port }), [], pace);
  await until(() => (camera.send('hello', gateway.port), viewer.heard.length > 0));
  expect((await gateway.stop()).duration).toBeLessThan(600);
});

test('bad settings are refused before the run starts', async () => {
  const taken = await openSocket();
  const outputPort = (await openSocket()).port;
  const cases = [
    [{ outputPort }, [], 2, /is a gateway to outside programs, so add --realtime/],
    [{ outputPort }, ['--live', '--speed', 'max'], 2, /use --realtime in place of --speed/],
    [{ outputPort, address: LOOPBACK }, ['--realtime'], 2, /params.address: unknown key/],
    [{ outputPort: `${LOOPBACK}:${outputPort}` }, ['--realtime'], 2, /params.outputPort: expected a port/],
    [{ outputPort: [outputPort, outputPort] }, ['--realtime'], 2, /one port for each receiver: 1, not 2/],
    [{ inputPort: outputPort, outputPort }, ['--realtime'], 2, /is also its input/],
    [{ outputPort }, ['--realtime', '--gateway-target', 'localhost'], 2, /--gateway-target takes an IP address/],
    [{ inputPort: taken.port, outputPort }, ['--realtime'], 1, /the port is in use; choose another inputPort/],
  ];
  for (const [params, flags, status, message] of cases) {
    const result = await layercast(['run', gatewayScenario(params), ...flags]);
    expect(result.stderr).toMatch(message);
    expect(result.status).toBe(status);
  }
});
