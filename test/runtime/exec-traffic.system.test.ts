// Real programs on emulated links. A busy machine only ever adds delay, so round trips are judged by the least.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { ROOT, scratchFolder } from '../support/cli.ts';
import { exec, nodeScript, PLAIN_USER, roundTrips, rowOf, twoHosts } from '../support/exec.ts';
import { needProgram } from '../support/programs.ts';
import { linkOf } from '../support/simulate.ts';

const user = PLAIN_USER;
const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** `studio` and three viewers share a link. `bystander` is behind it too. */
const TREE = {
  routers: ['core', 'edge'],
  hosts: ['studio', 'rival', 'bystander', { name: 'viewer', count: 3 }],
  links: [
    ...['studio', 'rival'].map((from) => ({ from, to: 'core' })),
    { from: 'core', to: 'edge' },
    ...['viewer', 'bystander'].map((to) => ({ from: 'edge', to })),
  ].map((ends) => ({ ...ends, bandwidth: '100Mbps', delay: '10ms', queue: { limit: 1000 } })),
};

test("ping's round trip is the scenario's, for a user who keeps their identity and is shut in", async (context) => {
  needProgram(context, 'ping');
  const hostsFile = readFileSync('/etc/hosts', 'utf8');
  const command = 'ping -c 30 -i 0.02 server && ping -qc 1 -s 4000 server && ping -qc 1 printer && hostname > mine';
  const shutIn = 'id -u >> mine; ip -o link | cut -d: -f2 | cut -d@ -f1 >> mine; ip route | cut -d" " -f1 >> mine';
  const { status, stdout, stderr, summary, folder } = await exec(
    twoHosts(),
    ['server=true', `laptop=${command}; ${shutIn}`],
    { user },
  );
  expect(status, stderr).toBe(0);
  const [least] = roundTrips(stdout);
  expect(least).toBeGreaterThanOrEqual(40);
  expect(least).toBeLessThan(42);
  const mine = join(folder, 'mine');
  expect(readFileSync(mine, 'utf8').trim().split(/\s+/)).toEqual([
    'laptop',
    `${user.uid}`,
    'lo',
    'eth0',
    'default',
    '10.0.0.0/8',
  ]);
  expect(statSync(mine).uid).toBe(user.uid);
  expect(readFileSync('/etc/hosts', 'utf8')).toBe(hostsFile);

  expect(summary).toMatchObject({
    complete: true,
    repeatable: false,
    sessions: [{ name: 'programs', jainIndex: null }],
  });
  // 4,008 bytes make three fragments.
  expect(summary.receivers.map(({ sender, host, packets, lost }) => [sender, host, packets, lost])).toEqual([
    ['laptop', 'server', 33, 0],
    ['server', 'laptop', 33, 0],
    ['laptop', 'printer', 1, 0],
    ['printer', 'laptop', 1, 0],
  ]);
  expect(rowOf(summary, 'laptop', 'server').meanDelay).toBeCloseTo(0.02, 3);
});

test('a host without a command puts fragments together, and answers each datagram once', async (context) => {
  needProgram(context, 'ping');
  const udp =
    nodeScript(`const s = dgram.createSocket("udp4").on("error", ({ code }) => (console.log(code), s.close()));
    s.connect(9, "server", () => s.send(Buffer.alloc(4000)))`);
  const pings = 'ping -n -c 2 -i 0.2 -W 20 -s 4000 server && ping -n -c 1 -W 20 -s 65507 server';
  const { status, stdout, stderr, summary } = await exec(twoHosts(), [`laptop=${pings} && ${udp}`]);
  expect(status, stderr).toBe(0);
  expect(stdout.match(/^\d+(?= bytes from)|wrong data|ECONNREFUSED/gm)).toEqual([
    '4008',
    '4008',
    '65515',
    'ECONNREFUSED',
  ]);
  // A fragment holds 1,480 bytes.
  expect(summary.receivers.map(({ packets }) => packets)).toEqual([2 * 3 + 45 + 3, 2 * 3 + 45 + 1]);
});

test('what is sent to an unknown address is refused at once, and crosses no link', async () => {
  // An address for documentation (RFC 5737), which only the host's own tunnel can take.
  const udp =
    nodeScript(`const s = dgram.createSocket("udp4").on("error", ({ code }) => (console.log(code), s.close()));
    s.connect(9, "198.51.100.7", () => s.send("hello"))`);
  const tcp = nodeScript('net.connect(9, "198.51.100.7").on("error", ({ code }) => console.log(code))');
  const { stdout, stderr, summary } = await exec(twoHosts(), [`laptop=${udp}; ${tcp}; nstat -as IcmpInDestUnreachs`]);
  expect(stdout, stderr).toMatch(/^ENETUNREACH\nENETUNREACH\n.*IcmpInDestUnreachs +[1-9]/s);
  expect(summary.receivers).toEqual([]);
  expect(linkOf(summary, 'laptop', 'router')?.delivered ?? 0).toBe(0);
});

test("Linux's TCP gets within 5% of a bottleneck of 20 Mb/s", async (context) => {
  needProgram(context, 'iperf3');
  const commands = ['server=iperf3 -s -J -i 0.25', 'laptop=iperf3 -c server -C cubic -t 4 -J --get-server-output'];
  const { status, stdout, stderr, summary } = await exec(twoHosts(), commands, { user });
  expect(status, stderr).toBe(0);
  const rate = median(
    JSON.parse(stdout)
      .server_output_json.intervals.slice(3)
      .map(({ sum }) => sum.bits_per_second),
  );
  expect(rate).toBeGreaterThan(0.95 * 20e6);
  expect(rate).toBeLessThan(1.05 * 20e6);
  const { throughput, pathCapacity } = rowOf(summary, 'laptop', 'server');
  expect(pathCapacity).toBe(20e6);
  expect(throughput).toBeGreaterThan(10e6);
  expect(throughput).toBeLessThan(20e6);
});

test("Linux's CUBIC and Layercast's share a bottleneck", async (context) => {
  needProgram(context, 'iperf3');
  const source = parse(readFileSync(join(ROOT, 'scenarios/linux-cubic.yaml'), 'utf8'));
  const commands = ['laptop=iperf3 -s', 'linux=iperf3 -c laptop -C cubic -t 15'];
  const { summary } = await exec({ ...source, duration: '15s' }, commands);
  const ratio = summary.receivers[0].throughput / rowOf(summary, 'linux', 'laptop').throughput;
  expect(Math.abs(Math.log(ratio))).toBeLessThan(Math.log(3));
});

test("the loss that ping sees is the link's, and the summary's to the packet", async (context) => {
  needProgram(context, 'ping');
  // Ping does not wait long for its last answers, and the kernel counts the late ones too.
  const commands = ['server=true', 'laptop=ping -q -c 400 -i 0.002 server; sleep 0.5; nstat -as IcmpInEchoReps'];
  const { stdout, summary } = await exec(twoHosts({ loss: '10%' }), commands, { user });
  const sent = Number(/(\d+) packets transmitted/.exec(stdout)[1]);
  const { packets, lost, lostTo } = rowOf(summary, 'laptop', 'server');
  expect([packets + lost, lostTo.channel]).toEqual([sent, lost]);
  expect(Math.abs(lost - 0.1 * sent)).toBeLessThan(3 * Math.sqrt(0.1 * 0.9 * sent));
  expect(Number(/IcmpInEchoReps +(\d+)/.exec(stdout)[1])).toBe(packets);
});

test('a program gets late packets and copies, and the summary counts each packet once', async (context) => {
  needProgram(context, 'ping');
  const commands = ['server=true', 'laptop=ping -q -c 200 -i 0.002 server; sleep 0.5; nstat -as IcmpInEchoReps'];
  const link = { reorder: { rate: '20%', by: '15ms' }, duplicate: '30%' };
  const { stdout, summary } = await exec(twoHosts(link), commands, { user });
  const { reordered, duplicated } = summary.links.find((one) => one.duplicated > 0);
  expect(reordered).toBeGreaterThan(10);
  expect(rowOf(summary, 'laptop', 'server')).toMatchObject({ packets: 200, lost: 0 });
  expect(Number(/IcmpInEchoReps +(\d+)/.exec(stdout)[1])).toBe(200 + duplicated);
});

test('curl fetches a file whole over a lossy link, and a capture has the real bytes', async (context) => {
  needProgram(context, 'curl');
  const tshark = needProgram(context, 'tshark');
  const folder = scratchFolder();
  const file = randomBytes(200_001);
  writeFileSync(join(folder, 'file'), file);
  const server = nodeScript('http.createServer((_, response) => response.end(fs.readFileSync("file"))).listen(80)');
  const { status, stderr, summary } = await exec(
    twoHosts({ reverse: { loss: '3%' } }),
    [`server=${server}`, 'laptop=curl -sS -o copy http://server/a-path'],
    { user, folder, flags: ['--pcap', 'router:server'], env: { ...process.env, http_proxy: 'http://127.0.0.1:9' } },
  );
  expect(status, stderr).toBe(0);
  expect(readFileSync(join(folder, 'copy')).equals(file)).toBe(true);
  expect(rowOf(summary, 'server', 'laptop').lost).toBeGreaterThan(0);

  const fields = ['tcp.checksum.status', 'http.request.uri'].flatMap((field) => ['-e', field]);
  const args = ['-r', join(folder, 'out/router-to-server.pcap'), '-o', 'tcp.check_checksum:TRUE', '-T', 'fields'];
  const rows = execFileSync(tshark, [...args, ...fields], { encoding: 'utf8', stdio: 'pipe' })
    .trim()
    .split('\n');
  expect(new Set(rows.map((row) => row.trim()))).toEqual(new Set(['1', '1\t/a-path']));
});

test("ffmpeg's stream to a group crosses the shared link once, and three players decode it", async (context) => {
  needProgram(context, 'ffmpeg');
  const ffmpeg = 'ffmpeg -v error -nostdin';
  const player = `${ffmpeg} -analyzeduration 200000 -i udp://239.1.2.3:5000 -frames:v 20 -f framecrc $LAYERCAST_HOST.crc`;
  const source = '-re -f lavfi -i testsrc2=size=160x90:rate=25:duration=2 -c:v mpeg4 -q:v 2';
  const sender = `${ffmpeg} ${source} -f mpegts udp://239.1.2.3:5000?pkt_size=1316; until [ -s viewer-1.crc -a -s viewer-2.crc -a -s viewer-3.crc ]; do sleep 0.05; done`;
  const { status, stderr, summary, folder } = await exec(
    TREE,
    ['bystander=true', `viewer=${player}`, `studio=${sender}`],
    { user },
  );
  expect(status, stderr).toBe(0);
  const viewers = ['viewer-1', 'viewer-2', 'viewer-3'];
  const pictures = viewers.map((name) => readFileSync(join(folder, `${name}.crc`), 'utf8'));
  expect(pictures[0].match(/^0,/gm)).toHaveLength(20);
  expect(new Set(pictures).size).toBe(1);

  // All were members from the first packet, so the one that left last got all that the shared link carried in time.
  const copies = viewers.map((name) => linkOf(summary, 'edge', name).delivered);
  const shared = linkOf(summary, 'core', 'edge').delivered;
  expect(Math.min(...copies)).toBeGreaterThan(40);
  expect(shared).toBeGreaterThanOrEqual(Math.max(...copies));
  expect(shared).toBeLessThan(1.3 * Math.max(...copies));
  expect(linkOf(summary, 'edge', 'bystander').delivered).toBe(0);
  expect(summary.receivers.map(({ session, host }) => `${session} ${host}`)).toEqual(
    viewers.map((name) => `programs-multicast ${name}`),
  );
});

test("joins and leaves are the host's, for any sender or a chosen one", async () => {
  const listen = (join, onMessage = '') =>
    nodeScript(`const s = dgram.createSocket("udp4").bind(7000, () => ${join});
      s.on("message", (text) => { fs.appendFileSync(process.env.LAYERCAST_HOST, text + " "); ${onMessage} })`);
  const say = (text) => `echo -n ${text} > /dev/udp/232.1.1.1/7000`;
  const { stderr, summary, folder } = await exec(TREE, [
    `viewer-1=${listen('s.addMembership("232.1.1.1")')}`,
    `viewer-2=${listen('s.addSourceSpecificMembership("10.0.0.3", "232.1.1.1")')}`,
    // Version 2 of IGMP has other messages.
    `viewer-3=echo 2 > /proc/sys/net/ipv4/conf/eth0/force_igmp_version; ${listen('s.addMembership("232.1.1.1")', 's.close()')}; touch left`,
    `rival=${say('rival')}`,
    `studio=until [ -e left ]; do sleep 0.02; done; sleep 0.5; ${say('studio')}`,
  ]);
  const heard = (name) => readFileSync(join(folder, name), 'utf8');
  expect(['viewer-1', 'viewer-2', 'viewer-3'].map(heard), stderr).toEqual(['rival studio ', 'studio ', 'rival ']);
  const delivered = (to) => linkOf(summary, 'edge', to).delivered;
  expect(['viewer-1', 'viewer-2', 'viewer-3', 'bystander'].map(delivered)).toEqual([2, 1, 1, 0]);
});

test('all four ECN values pass both ways, and a mark arrives with a good checksum', async (context) => {
  needProgram(context, 'ping');
  // The kernel counts a packet here only if its header's checksum is right.
  const counters = 'nstat -asz IpExtInNoECTPkts IpExtInECT1Pkts IpExtInECT0Pkts IpExtInCEPkts';
  const countsIn = (text) => Array.from(text.matchAll(/Pkts +(\d+)/g), ([, count]) => Number(count));
  const pings = [0, 1, 2, 3].map((ecn) => `ping -q -Q ${ecn} -c ${ecn + 1} -l 4 server`).join('; ');
  const plain = await exec(twoHosts(), ['server=true', `laptop=${pings}; ${counters}`]);
  expect(countsIn(plain.stdout), plain.stderr).toEqual([1, 2, 3, 4]);

  const queue = {
    type: 'red',
    limit: 200,
    minThreshold: 2,
    maxThreshold: 100,
    maxProbability: 1,
    weight: 0.5,
    ecn: true,
  };
  const burst = 'ping -q -Q 1 -s 1400 -c 40 -l 40 server';
  const { stdout, summary } = await exec(twoHosts({ bandwidth: '2Mbps', queue }), [
    'server=true',
    `laptop=${burst}; ${counters}`,
  ]);
  const [none, ect1, ect0, marked] = countsIn(stdout);
  expect([none, ect0, ect1 + marked]).toEqual([0, 0, 40]);
  expect(marked).toBeGreaterThan(0);
  expect(marked).toBeGreaterThanOrEqual(linkOf(summary, 'laptop', 'router').marked);
});

test('sessions are cross traffic until the duration, events happen, and the network outlasts both', async (context) => {
  needProgram(context, 'ping');
  const scenario = twoHosts(
    { bandwidth: '1Mbps', queue: { limit: 10 } },
    {
      duration: '1s',
      sessions: [{ protocol: 'cbr', sender: 'laptop', receivers: ['printer'], params: { rate: '1.5Mbps' } }],
      events: [{ at: '900ms', link: 'access', set: { delay: '35ms' } }],
    },
  );
  const { stdout, stderr, summary } = await exec(scenario, ['laptop=sleep 1.3; ping -c 20 -i 0.02 server']);
  expect(roundTrips(stdout)[0]).toBeGreaterThan(80);
  // 84 bytes take 0.67 ms each way.
  expect(roundTrips(stdout)[0]).toBeLessThan(81.35 + 2);
  expect(summary.complete).toBe(true);
  expect(summary.duration).toBeGreaterThan(1.7);
  expect(rowOf(summary, 'laptop', 'printer', 'cbr').throughput / 1e6).toBeCloseTo(1, 1);
  expect(stderr).toMatch(/sessions stopped at its duration of 1s/);
  // Twenty packets of 84 bytes in about half a second, and not in the whole run.
  expect(rowOf(summary, 'laptop', 'server').throughput).toBeGreaterThan((20 * 84 * 8) / (summary.duration - 1.3));
});

test('a fair queue tells apart two programs between the same hosts', async (context) => {
  needProgram(context, 'ping');
  // 100 datagrams are 1.1 s of the link, and a ping that queued behind them would wait for most of that.
  const flood = nodeScript(`const s = dgram.createSocket("udp4");
    for (let left = 100; left--; ) s.send(Buffer.alloc(1400), 9, "10.0.0.4", () => left || s.close())`);
  const link = { bandwidth: '1Mbps', queue: { type: 'fq-codel', limit: 1000, target: '2s', interval: '10s' } };
  const { stdout, stderr, summary } = await exec(twoHosts(link), [`laptop=${flood}; ping -c 5 -i 0.02 printer`]);
  expect(linkOf(summary, 'laptop', 'router').queueDelay.max, stderr).toBeGreaterThan(0.8);
  expect(roundTrips(stdout)[0]).toBeLessThan(100);
});

test('what is on a link when the last command ends is in flight, and not delivered', async () => {
  const sessions = [{ protocol: 'cbr', sender: 'laptop', receivers: ['printer'], params: { rate: '800kbps' } }];
  const { summary } = await exec(twoHosts({ delay: '100ms' }, { duration: '1h', sessions }), ['server=sleep 0.3']);
  // A hundred packets a second, for 100.4 ms each.
  expect([10, 11]).toContain(linkOf(summary, 'laptop', 'router').inFlight);
});
