// Real programs across failures, and on links that reorder and copy. The exact times are in host-applications.test.ts.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exec, nodeScript, roundTrips, rowOf } from '../support/exec.ts';
import { withDetour } from '../support/networks.ts';
import { needProgram } from '../support/programs.ts';
import { linkOf } from '../support/simulate.ts';

/** It repeats, so that a command meets it however late it starts. */
const OUTAGES = { events: [{ at: '500ms', for: '1s', every: '2s', link: 'short', set: { up: false } }] };

const LISTEN = nodeScript(`const s = dgram.createSocket("udp4").bind(7000, () => s.addMembership("239.1.1.1"));
  s.on("message", (text) => fs.appendFileSync("heard", text + " "))`);
const sendNumbers = (count, address) =>
  nodeScript(`const s = dgram.createSocket("udp4");
    const send = (n) => s.send(String(n), 7000, "${address}", () => (n < ${count} ? setTimeout(send, 10, n + 1) : s.close()));
    send(1)`);
const heardIn = (folder) => readFileSync(join(folder, 'heard'), 'utf8').trim().split(' ').map(Number);

test('ping sees the detour, and the loss before it', async (context) => {
  needProgram(context, 'ping');
  const { stdout, stderr, summary } = await exec(withDetour(OUTAGES), ['client=ping -n -c 150 -i 0.02 idle']);
  const times = roundTrips(stdout);
  expect(times[0], stderr).toBeLessThan(84);
  expect(times.filter((time) => time >= 84).length).toBeGreaterThanOrEqual(linkOf(summary, 'a', 'c').delivered - 6);
  expect(linkOf(summary, 'a', 'c').delivered).toBeGreaterThan(6);
  const { packets, lostTo, longestGap } = rowOf(summary, 'client', 'idle');
  expect(packets + lostTo.down).toBe(150);
  expect(longestGap).toBeGreaterThanOrEqual(0.2);
});

test("a program's multicast stream follows a failover, and its row counts what the program got", async () => {
  const commands = [`client=${LISTEN}`, `server=${sendNumbers(350, '239.1.1.1')}`];
  const { stderr, summary, folder } = await exec(withDetour(OUTAGES), commands);
  const heard = heardIn(folder);
  const { packets, lost, longestGap } = rowOf(summary, 'server', 'client', 'programs-multicast');
  expect([new Set(heard).size, packets], stderr).toEqual([heard.length, heard.length]);
  expect(lost).toBeGreaterThan(0);
  expect(longestGap).toBeGreaterThanOrEqual(0.2);
  expect(Math.min(linkOf(summary, 'a', 'b').delivered, linkOf(summary, 'c', 'b').delivered)).toBeGreaterThan(10);
});

test('the run waits for late packets, and a program gets the copies that its row leaves out', async () => {
  const access = { duplicate: '20%', reorder: { rate: '50%', by: '1s' } };
  const commands = [`client=${LISTEN}`, `server=${sendNumbers(50, 'client')}`];
  const { stderr, summary, folder } = await exec(withDetour({}, access), commands);
  const heard = heardIn(folder);
  const { duplicated, inFlight } = linkOf(summary, 'b', 'client');
  expect([new Set(heard).size, heard.length, inFlight], stderr).toEqual([50, 50 + duplicated, 0]);
  expect(duplicated).toBeGreaterThan(0);
  expect(heard).not.toEqual(heard.toSorted((a, b) => a - b));
  expect(rowOf(summary, 'server', 'client')).toMatchObject({ packets: 50, lost: 0 });
});

test('fragments that are overtaken and copied both ways still make whole pings', async (context) => {
  needProgram(context, 'ping');
  const faults = { duplicate: '30%', reorder: { rate: '30%', by: '5ms' } };
  const command = 'client=for n in $(seq 10); do ping -n -c 1 -W 20 -s 4000 idle || exit; done';
  const { status, stdout, stderr } = await exec(withDetour({}, { ...faults, reverse: faults }), [command]);
  expect(status, stderr).toBe(0);
  expect(stdout).not.toMatch(/wrong data|BAD CHECKSUM/);
});

test('a run that outlasts its repeating events says so', async () => {
  const events = [{ at: '0s', for: '50ms', every: '100ms', link: 'short', set: { up: false } }];
  const outlast = (until) =>
    exec(withDetour({ duration: '300ms', events: [{ ...events[0], until }] }), ['client=sleep 1']);
  expect((await outlast('1h')).stderr).toMatch(/repeating events stopped at its duration of 300ms.*--set duration/);
  expect((await outlast('300ms')).stderr).not.toMatch(/stopped at/);
});
