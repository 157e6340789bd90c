import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { pcapFeature } from '../../cli/features/pcap.ts';
import { Ecn, PacketKind, WirePacket } from '../../core/packet.ts';
import { defineProtocol } from '../../core/protocol.ts';
import { BUILT_IN_PROTOCOLS } from '../../protocols/registry.ts';
import { rtcpPacket } from '../../transport/rtp/rtcp.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { BIN, layercast, scenarioFile, scratchFolder } from '../support/cli.ts';
import { oneLink, sessionOverLink } from '../support/networks.ts';
import { needProgram } from '../support/programs.ts';
import { linkOf, mean, simulateNetwork } from '../support/simulate.ts';

/** Runs a scenario as `layercast run --pcap` does. */
async function capture(source, pcap, { folder = scratchFolder(), protocols } = {}) {
  const scenario = loadScenario(source, { protocols });
  const attachment = await pcapFeature.attach({ flags: { pcap }, scenario, folder });
  const { summary } = simulateNetwork(scenario.network, {
    capture: attachment.capture,
    onObservation: attachment.observe,
  });
  await attachment.end();
  return { summary, file: (name) => join(folder, `${name}.pcap`) };
}

function tshark(context, file, ...args) {
  const checks = ['ip', 'udp', 'tcp'].flatMap((layer) => ['-o', `${layer}.check_checksum:TRUE`]);
  const all = ['-n', '-r', file, '-d', 'udp.port==5004,rtp', ...checks, ...args];
  return execFileSync(needProgram(context, 'tshark'), all, { encoding: 'utf8', maxBuffer: 1 << 28, stdio: 'pipe' });
}

/** One object for each packet, with tshark's reading of the fields. */
function dissect(context, file, fields, flags = []) {
  const lines = tshark(context, file, ...flags, '-T', 'fields', ...fields.flatMap((field) => ['-e', field])).split(
    '\n',
  );
  return lines.slice(0, -1).map((line) => Object.fromEntries(line.split('\t').map((text, at) => [fields[at], text])));
}

const SOUNDNESS = [
  'frame.protocols',
  '_ws.malformed',
  'ip.checksum.status',
  'udp.checksum.status',
  'tcp.checksum.status',
];
const GOOD = '1';
const isUnsound = (packet) =>
  packet['_ws.malformed'] !== '' ||
  packet['ip.checksum.status'] !== GOOD ||
  packet['udp.checksum.status'] + packet['tcp.checksum.status'] !== GOOD;

const SMALL = oneLink({}, { rate: '100kbps' }, { duration: '1s' });

test("a plug-in's ECT(1) shows in a capture, and so do DualPI2's marks", async (context) => {
  const scalable = defineProtocol({
    name: 'scalable',
    description: 'Sends one burst',
    delivery: 'unicast',
    params: z.strictObject({}),
    sender(host) {
      for (let count = 0; count < 5; count++) host.sendData(1, 1000, { ecn: Ecn.l4s });
      return {};
    },
    receiver: () => ({}),
  });
  const source = sessionOverLink({ protocol: 'scalable' }, { bandwidth: '4Mbps', queue: 'dualpi2' });
  const { file } = await capture(source, ['a:b'], { protocols: [scalable] });
  // Each takes 2 ms. The first does not wait, the second only fills the count, and the last is alone in the queue.
  const bits = dissect(context, file('a-to-b'), ['ip.dsfield.ecn']).map((packet) => packet['ip.dsfield.ecn']);
  expect(bits.join('')).toBe('11331');
});

describe('a link that carries every protocol', () => {
  const red = { type: 'red', limit: 60, minThreshold: 5, maxThreshold: 30, maxProbability: 0.1, ecn: true };
  const paramsOf = { tcp: { ecn: true }, cbr: { rate: '200kbps' } };
  const everything = {
    duration: '20s',
    routers: ['left', 'right'],
    hosts: ['source', 'sink'],
    links: [
      { from: 'source', to: 'left', bandwidth: '100Mbps', delay: '10ms' },
      { from: 'left', to: 'right', bandwidth: '4Mbps', delay: '10ms', queue: red },
      { from: 'right', to: 'sink', bandwidth: '100Mbps', delay: '10ms' },
    ],
    sessions: BUILT_IN_PROTOCOLS.map(({ name }) => ({
      protocol: name,
      sender: 'source',
      receivers: ['sink'],
      params: paramsOf[name],
    })),
  };
  const FIELDS = [
    ...SOUNDNESS,
    ...'frame.time_epoch ip.src ip.dsfield.ecn udp.srcport udp.dstport rtp.ssrc'.split(' '),
    ...'tcp.len tcp.flags.syn tcp.flags.ece tcp.flags.cwr tcp.seq_raw tcp.ack_raw'.split(' '),
    ...'rtcp.pt rtcp.length_check rtcp.app.name rtcp.rtpfb.fmt rtcp.ssrc.identifier rtcp.ssrc.lsr'.split(' '),
    ...'rtcp.timestamp.ntp.msw rtcp.timestamp.ntp.lsw rtcp.senderssrc rtcp.sender.packetcount rtp.seq'.split(' '),
  ];
  let reading;
  const read = (context) => {
    needProgram(context, 'tshark');
    return (reading ??= capture(everything, ['left:right', 'right:left']).then(({ summary, file }) => ({
      summary,
      down: dissect(context, file('left-to-right'), FIELDS),
      up: dissect(context, file('right-to-left'), FIELDS),
    })));
  };

  test('gives tshark each delivered packet, in order, with none malformed and every checksum right', async (context) => {
    const { summary, down, up } = await read(context);
    expect(down.length).toBe(linkOf(summary, 'left', 'right').delivered);
    expect(up.length).toBe(linkOf(summary, 'right', 'left').delivered);
    expect([...down, ...up].filter(isUnsound)).toEqual([]);
    const times = down.map((packet) => Number(packet['frame.time_epoch']));
    expect(times).toEqual(times.toSorted((a, b) => a - b));
    const rtpFlows = new Set(down.filter((packet) => packet['rtp.ssrc']).map((packet) => packet['udp.srcport']));
    // TCP and DASH are not RTP, and the gateway is silent without an outside program.
    expect(rtpFlows.size).toBe(BUILT_IN_PROTOCOLS.length - 3);
  });

  test('shows the ECN marks that the queue made, and TCP answering them', async (context) => {
    const { summary, down, up } = await read(context);
    const { marked, inFlight } = linkOf(summary, 'left', 'right');
    const seen = down.filter((packet) => packet['ip.dsfield.ecn'] === '3').length;
    expect(seen).toBeGreaterThan(Math.max(0, marked - inFlight - 1));
    expect(seen).toBeLessThanOrEqual(marked);
    const afterOpening = (flag) => (packet) => packet[flag] === '1' && packet['tcp.flags.syn'] === '0';
    expect(up.some(afterOpening('tcp.flags.ece'))).toBe(true);
    expect(down.some(afterOpening('tcp.flags.cwr'))).toBe(true);
  });

  test('has TCP acknowledge only the ends of segments that it holds', async (context) => {
    const { down, up } = await read(context);
    const segments = down.filter((packet) => packet['tcp.len']);
    const ends = new Set(segments.map((packet) => +packet['tcp.seq_raw'] + (+packet['tcp.len'] || 1)));
    const acknowledged = up.filter((packet) => packet['tcp.flags.syn'] === '0').map((packet) => +packet['tcp.ack_raw']);
    expect(acknowledged.length).toBeGreaterThan(100);
    expect(acknowledged.filter((number) => !ends.has(number))).toEqual([]);
  });

  test('has each sender report name an RTP stream of its flow, and count the packets of that stream', async (context) => {
    const { down } = await read(context);
    const nextSequence = new Map();
    const ahead = [];
    for (const packet of down) {
      const stream = (field) => `${packet['udp.srcport']} ${packet[field]}`;
      if (packet['rtp.ssrc']) nextSequence.set(stream('rtp.ssrc'), +packet['rtp.seq'] + 1);
      const count = +packet['rtcp.sender.packetcount'];
      if (count > 0) ahead.push(count - nextSequence.get(stream('rtcp.senderssrc')));
    }
    expect(ahead.length).toBeGreaterThan(20);
    // The queue may have dropped the last few packets before a report.
    expect(ahead.filter((packets) => !(packets >= 0 && packets < 10))).toEqual([]);
  });

  test('has reports that are whole RTCP, and echo the stamps of sender reports', async (context) => {
    const { down, up } = await read(context);
    const reports = [...down, ...up].filter((packet) => packet['udp.dstport'] === '5005');
    expect(reports.filter((packet) => packet['rtcp.length_check'] !== '1')).toEqual([]);
    const valuesOf = (field) => [...new Set(reports.flatMap((packet) => packet[field].split(',')))].filter(Boolean);
    expect(valuesOf('rtcp.pt')).toEqual(expect.arrayContaining(['200', '201', '202', '204', '205']));
    expect(valuesOf('rtcp.app.name')).toEqual(expect.arrayContaining(['WSCR', 'WRTT', 'WBWR']));
    // RFC 8888's arrivals, and RFC 6679's ECN feedback.
    expect(valuesOf('rtcp.rtpfb.fmt').sort()).toEqual(['11', '8']);
    const middleBits = (packet) => (packet['rtcp.timestamp.ntp.msw'] << 16) | (packet['rtcp.timestamp.ntp.lsw'] >>> 16);
    const stamps = new Set(reports.map((packet) => middleBits(packet) >>> 0));
    const echoes = valuesOf('rtcp.ssrc.lsr').map(Number);
    expect(echoes.length).toBeGreaterThan(10);
    expect(echoes.filter((echo) => !stamps.has(echo))).toEqual([]);
  });
});

test("tshark's count of RTP packets and losses is the summary's, across a wrap of the sequence number", async (context) => {
  const loss = { type: 'gilbert', rate: '5%', burst: 3 };
  // The channel is clean at both ends of the run, so that a gap shows tshark every loss.
  const events = [
    { at: '10ms', link: 0, set: { loss } },
    { at: '9.9s', link: 0, set: { loss: { rate: 0 } } },
  ];
  const { summary, file } = await capture(oneLink({}, { rate: '3Mbps', packetSize: 50 }, { events }), ['a:b']);
  const [, packets, lost] = /RTPType-96\s+(\d+)\s+(-?\d+) \(/.exec(
    tshark(context, file('a-to-b'), '-qz', 'rtp,streams'),
  );
  expect(Number(packets)).toBeGreaterThan(65_536);
  expect(Number(lost)).toBeGreaterThan(3000);
  expect(summary.receivers[0]).toMatchObject({ packets: Number(packets), lost: Number(lost) });
});

test('packets are stamped with the virtual time of their arrival, and in RTP with that of their sending', async (context) => {
  const { file } = await capture(SMALL, ['a:b']);
  const packets = dissect(context, file('a-to-b'), ['frame.time_epoch', 'rtp.timestamp', 'frame.len']);
  const delays = packets.map((packet) => packet['frame.time_epoch'] - packet['rtp.timestamp'] / 90_000);
  expect(mean(delays)).toBeCloseTo(0.01 + 8000 / 10e6, 4);
  expect(new Set(packets.map((packet) => packet['frame.len']))).toEqual(new Set(['1000']));
});

test('short flows with SACK are connections of their own, whose blocks hold just the bytes that arrived', async (context) => {
  const params = { variant: 'cubic', size: 20_000, gap: '50ms', startWithin: '0s' };
  const { summary, file } = await capture(sessionOverLink({ protocol: 'tcp', params }, { loss: '10%' }), [
    'a:b',
    'b:a',
  ]);
  const fields = [...SOUNDNESS, ...'stream len seq_raw ack_raw flags.syn'.split(' ').map((name) => `tcp.${name}`)];
  const options = ['sack_perm', 'sack_le', 'sack_re'].map((name) => `tcp.options.${name}`);
  const absolute = ['-o', 'tcp.relative_sequence_numbers:FALSE'];
  const [down, up] = ['a-to-b', 'b-to-a'].map((name) =>
    dissect(context, file(name), [...fields, ...options], absolute),
  );
  expect([...down, ...up].filter(isUnsound)).toEqual([]);
  const syns = down.filter((packet) => packet['tcp.flags.syn'] === '1');
  expect(syns.filter((packet) => packet['tcp.options.sack_perm'] === '')).toEqual([]);
  const { transfers } = summary.sessions[0].figures;
  expect(new Set(down.map((packet) => packet['tcp.stream'])).size - transfers).toBeOneOf([0, 1]);

  const numbers = (field) => up.flatMap((packet) => packet[field].split(',').filter(Boolean).map(Number));
  const starts = down.map((packet) => +packet['tcp.seq_raw']);
  const ends = down.map((packet) => +packet['tcp.seq_raw'] + (+packet['tcp.len'] || 1));
  expect(numbers('tcp.options.sack_le').length).toBeGreaterThan(100);
  expect(numbers('tcp.options.sack_le').filter((edge) => !starts.includes(edge))).toEqual([]);
  expect([...numbers('tcp.options.sack_re'), ...numbers('tcp.ack_raw')].filter((edge) => !ends.includes(edge))).toEqual(
    [],
  );
  const finals = syns.slice(0, transfers).map((syn) => +syn['tcp.seq_raw'] + 1 + params.size);
  expect(numbers('tcp.ack_raw')).toEqual(expect.arrayContaining(finals));
});

test("a player's requests and segments are one TCP connection, which carries just their bytes", async (context) => {
  const params = { ladder: ['400kbps'], segment: '1s', buffer: '3s' };
  const source = sessionOverLink({ protocol: 'dash', params }, { loss: '2%' }, { duration: '9.9s' });
  const { file } = await capture(source, ['a:b', 'b:a']);
  const fields = [...SOUNDNESS, 'tcp.stream', 'tcp.flags.syn', 'tcp.seq', 'tcp.ack', 'tcp.len', 'tcp.dstport'];
  const absolute = ['-o', 'tcp.relative_sequence_numbers:FALSE'];
  const [down, up] = ['a-to-b', 'b-to-a'].map((name) => dissect(context, file(name), fields, absolute));
  expect([...down, ...up].filter(isUnsound)).toEqual([]);
  expect(new Set(down.map((packet) => packet['tcp.stream']))).toEqual(new Set(['0']));
  // Three fill the buffer, and then one follows in each second.
  const requests = up.filter((packet) => packet['tcp.len'] === '200').map((packet) => Number(packet['tcp.seq']));
  expect([...new Set(requests)]).toEqual(Array.from({ length: 12 }, (_, index) => 1 + 200 * index));
  expect(up[0]).toMatchObject({ 'tcp.flags.syn': '1', 'tcp.seq': '0', 'tcp.dstport': '9' });
  expect(up.at(-1)).toMatchObject({ 'tcp.seq': `${1 + 12 * 200}`, 'tcp.ack': `${1 + 12 * 50_000}` });
  expect(down.at(-1)['tcp.ack']).toBe(`${1 + 12 * 200}`);
});

test('RFC 8888 reports tell of each RTP packet once, with its loss, its mark and its time of arrival', async (context) => {
  const link = { bandwidth: '500kbps', loss: '1%', queue: { type: 'codel', ecn: true } };
  const { file } = await capture(sessionOverLink({ protocol: 'nada', params: { ecn: true } }, link), ['a:b', 'b:a']);
  const media = dissect(context, file('a-to-b'), ['rtp.seq', 'rtp.ssrc', 'frame.time_epoch', 'ip.dsfield.ecn']);
  const fields = [...SOUNDNESS, 'rtcp.length_check', 'rtcp.rtpfb.fmt', 'rtcp.mediassrc', 'udp.payload'];
  const reports = dissect(context, file('b-to-a'), fields);
  expect(reports.filter(isUnsound)).toEqual([]);
  const told = reports.flatMap((report) => {
    expect(report).toMatchObject({ 'rtcp.length_check': '1', 'rtcp.rtpfb.fmt': '11' });
    expect(Number(report['rtcp.mediassrc'])).toBe(Number(media[0]['rtp.ssrc']));
    // tshark does not open this format, so it is read by the RFC's figure 1, after a report, a name and three words.
    const body = Buffer.from(report['udp.payload'], 'hex').subarray(8 + 28 + 12);
    const sentAt = body.readUInt32BE(body.length - 4) / 65_536;
    return Array.from({ length: body.readUInt16BE(2) }, (_, index) => {
      const bits = body.readUInt16BE(4 + 2 * index);
      const sequence = body.readUInt16BE(0) + index;
      return bits >> 15 ? { sequence, ecn: (bits >> 13) & 3, at: sentAt - (bits & 0x1fff) / 1024 } : { sequence };
    });
  });
  const arrived = new Map(media.map((packet) => [Number(packet['rtp.seq']), packet]));
  const seen = told.map((_, sequence) => {
    const packet = arrived.get(sequence);
    if (packet === undefined) return { sequence };
    return {
      sequence,
      ecn: Number(packet['ip.dsfield.ecn']),
      at: expect.closeTo(Number(packet['frame.time_epoch']), 2.9),
    };
  });
  expect(told).toEqual(seen);
  expect(new Set(told.map(({ ecn }) => ecn))).toEqual(new Set([undefined, Ecn.capable, Ecn.congested]));
});

test("a plug-in's packets are sound whatever their size and content, and keep their payload", async (context) => {
  const block = { fractionLost: 64, cumulativeLost: -2, highestSequence: 0x1_0005, jitter: 77 };
  const blocks = [{ ssrc: 9, ...block, lastSenderReport: 5, delaySinceSenderReport: 6 }];
  const [size, report] = rtcpPacket({ ssrc: 1, blocks, bye: true });
  const odd = {
    name: 'odd',
    description: 'Sends what a capture may not expect',
    delivery: 'unicast',
    params: z.strictObject({}),
    receiver: () => ({}),
    sender(host) {
      host.sendData(0, 43, { payload: Uint8Array.of(1, 2, 3, 4, 5) });
      host.sendToReceiver(size, report);
      for (const length of [1, 29, 41, size + 4, 65_535]) {
        host.sendData(0, length, { tag: -0.5 });
        for (const header of [undefined, report, { body: { rtcp: { blocks: 7 } } }, { body: 'text', tag: NaN }]) {
          host.sendToReceiver(length, header);
        }
      }
      return {};
    },
  };
  const { file } = await capture(sessionOverLink({ protocol: 'odd' }), ['a:b'], { protocols: [odd] });
  const blockFields = ['fraction', 'cum_nr', 'ext_high', 'jitter', 'lsr', 'dlsr'].map((name) => `rtcp.ssrc.${name}`);
  const packets = dissect(context, file('a-to-b'), [...SOUNDNESS, 'rtp.payload', 'rtcp.pt', ...blockFields]);
  expect(packets.length).toBe(27);
  expect(packets.filter(isUnsound)).toEqual([]);
  expect(packets[0]['rtp.payload']).toBe('010203');
  expect(packets[1]['rtcp.pt']).toBe('201,202,203');
  expect(blockFields.map((field) => Number(packets[1][field]))).toEqual([...Object.values(block), 5, 6]);
});

test("an outside program's datagrams are written as it sent them", async (context) => {
  const scenario = loadScenario(sessionOverLink({ protocol: 'udp' }));
  const folder = scratchFolder();
  const {
    capture: [link],
    observe,
    end,
  } = await pcapFeature.attach({ flags: { pcap: ['a:b'] }, scenario, folder });
  const sent = ['01', '806000070000000100000009aabbcc'];
  for (const hex of sent) {
    const payload = Buffer.from(hex, 'hex');
    const packet = Object.assign(new WirePacket(PacketKind.data, 0, 0, 1, 1, 28 + payload.length, 0), { payload });
    observe({ type: 'capture', link, time: 0, packet });
  }
  end();
  const packets = dissect(context, join(folder, 'a-to-b.pcap'), ['udp.payload', 'rtp.seq']);
  expect(packets.map((packet) => packet['udp.payload'])).toEqual(sent);
  expect(packets[1]['rtp.seq']).toBe('7');
});

test.each([
  ['a', 'name the two ends of a link as FROM:TO, such as a:b'],
  ['a:', 'name the two ends'],
  ['a:vewer-1', 'there is no host or router "vewer-1"; did you mean "viewer-1"?'],
  ['a:viewer', '"viewer" is a group; name one of its members, such as viewer-1'],
  ['b:viewer-2', 'no link joins b and viewer-2; use one of b:a'],
])('--pcap %s is refused before any file is made', async (text, message) => {
  const links = [...SMALL.links, { ...SMALL.links[0], to: 'viewer' }];
  const scenario = { ...SMALL, hosts: ['a', 'b', { name: 'viewer', count: 2 }], links };
  const folder = scratchFolder();
  await expect(capture(scenario, ['a:b', text], { folder })).rejects.toThrow(`--pcap ${text}: ${message}`);
  expect(readdirSync(folder)).toEqual([]);
});

test('names with slashes and colons stay inside the folder, and each link gets a file of its own', async () => {
  const hosts = ['a', 'b', '../x', ':::x'];
  const links = hosts.slice(1).map((to) => ({ ...SMALL.links[0], to }));
  const folder = scratchFolder();
  await capture({ ...SMALL, hosts, links }, ['../x:a', ':::x:a', '../x:a'], { folder });
  expect(readdirSync(folder).sort()).toEqual(['___x-to-a.2.pcap', '___x-to-a.pcap']);
});

describe('layercast run --pcap', () => {
  test('keeps the results when a capture cannot be written whole, and says so', () => {
    const out = join(scratchFolder(), 'out');
    mkdirSync(out);
    // No file may pass 2,000 blocks of 512 bytes, and the capture would take 10 MB.
    const run = [BIN, 'run', scenarioFile(oneLink({}, { rate: '8Mbps' })), '--pcap', 'a:b', '--out', out];
    const { status, stderr } = spawnSync('sh', ['-c', 'ulimit -f 2000; exec "$@"', '-', process.execPath, ...run], {
      encoding: 'utf8',
    });
    expect([status, stderr]).toEqual([1, expect.stringContaining(`${out}/a-to-b.pcap is cut short`)]);
    expect(existsSync(join(out, 'summary.json'))).toBe(true);
  });

  test('leaves the digest as it is', async () => {
    const digest = async (...flags) => {
      const { stdout } = await layercast(['run', scenarioFile(SMALL), '--out', scratchFolder(), '--json', ...flags]);
      return JSON.parse(stdout).digest;
    };
    expect(await digest('--pcap', 'a:b')).toBe(await digest());
  });
});
