// Systems unlike the one that runs the tests. A script stands in for the helper program that would fail there.
import { chmodSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { readCongestionControls, refusedCongestionControls } from '../../runtime/programs/congestion-controls.ts';
import { scratchFolder } from '../support/cli.ts';
import { exec, PLAIN_USER as user, twoHosts } from '../support/exec.ts';
import { needProgram } from '../support/programs.ts';

/** An environment in which `name` is this shell script. `$real` is the program itself. */
function withStandIn(context, name, script) {
  const folder = scratchFolder();
  chmodSync(folder, 0o755);
  writeFileSync(join(folder, name), `#!/bin/sh\nreal=${needProgram(context, name)}\n${script}\n`, { mode: 0o755 });
  return { ...process.env, PATH: `${folder}${delimiter}${process.env.PATH}` };
}

const failingIp = (word, error) =>
  `lines=$(/bin/cat); case "$lines" in *${word}*) echo "${error}" >&2; exit 1;; esac; echo "$lines" | $real "$@"`;

test('a kernel without IPv6 runs programs, and only one without VXLAN is told to load it', async (context) => {
  needProgram(context, 'ping');
  // What rtnetlink answers about an address family that is not registered.
  const noIpv6 = failingIp('addrgenmode', 'RTNETLINK answers: Address family not supported by protocol');
  const ran = await exec(twoHosts(), ['laptop=ping -c 1 server'], { env: withStandIn(context, 'ip', noIpv6) });
  expect(ran.status, ran.stderr).toBe(0);

  const noVxlan = failingIp('vxlan', 'Error: Unknown device type.');
  const refused = await exec(twoHosts(), ['laptop=true'], { env: withStandIn(context, 'ip', noVxlan) });
  expect(refused.stderr).toMatch(/modprobe -a veth vxlan/);
});

test("with util-linux 2.35's setpriv, a user's command keeps only the rights over its own network", async (context) => {
  const old = `case "$1" in *-all*) echo 'libcap-ng is too old for "all" caps' >&2; exit 127;; esac; exec $real "$@"`;
  const env = withStandIn(context, 'setpriv', old);
  const { stdout, stderr } = await exec(twoHosts(), ['laptop=grep CapEff /proc/self/status'], { user, env });
  // capabilities(7): NET_BIND_SERVICE, NET_ADMIN and NET_RAW.
  expect(parseInt(stdout.split('\t')[1], 16), stderr).toBe((1 << 10) | (1 << 12) | (1 << 13));
});

test("a route gives a user's connections any congestion control that is loaded, restricted or not", async () => {
  const { loaded } = readCongestionControls();
  const probe = (name) =>
    `ip route replace 10.0.0.0/8 dev eth0 congctl ${name}; exec 3<>/dev/tcp/server/80; ss -Htin state established | tail -n 1 | cut -d" " -f2; exec 3>&-`;
  const server = `server=${process.execPath} -e 'net.createServer().listen(80)'`;
  const { stdout, stderr } = await exec(twoHosts(), [server, `laptop=${loaded.map(probe).join('; ')}`], { user });
  expect(stdout.trim().split('\n'), stderr).toEqual(loaded);
  expect(stderr).not.toMatch(/congestion control/);
});

test('a user who names a congestion control that is not loaded is told how to load it', async () => {
  const { stderr } = await exec(twoHosts(), ['laptop=: iperf3 -c server -C made_up'], { user });
  expect(stderr).toMatch(/"made_up" is not loaded, and only root can load it: modprobe tcp_made_up/);
});

// Debian's kernel, as it starts.
test.for([
  ['iperf3 -c server -C bbr', false, [/modprobe tcp_bbr/]],
  ['iperf3 --congestion=bbr -c server', false, [/modprobe tcp_bbr/]],
  ['iperf3 -c server -C bbr', true, []],
  ['iperf3 -c server -C cubic; tar -C files -x', false, []],
  ['sysctl -w net.ipv4.tcp_congestion_control=reno', false, []],
  ['sysctl -w net.ipv4.tcp_congestion_control=bbr', true, [/ip route replace .* congctl bbr/]],
  ['echo bbr > /proc/sys/net/ipv4/tcp_congestion_control', false, [/modprobe tcp_bbr/, /congctl bbr/]],
])('%s, as root: %s', ([command, loadsOnDemand, warnings]) => {
  const kernel = { loaded: ['reno', 'cubic'], allowed: ['reno', 'cubic'], loadsOnDemand };
  expect(refusedCongestionControls([command], kernel).map(({ message }) => message)).toEqual(
    warnings.map((warning) => expect.stringMatching(warning)),
  );
});
