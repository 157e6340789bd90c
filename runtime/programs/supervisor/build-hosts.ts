import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { openSync, readlinkSync } from 'node:fs';
import { messageOf } from '../../../core/errors.ts';
import { dotted, hostAddress, MTU } from '../../../protocols/ip/datagram.ts';
import type { HostPlan, Plan } from '../messages.ts';
import { HOST_MAC, TUNNEL } from '../tunnels.ts';
import { runHelper } from './run-helper.ts';
import { resolvable } from './hosts-file.ts';

const WIRE = `address ${HOST_MAC} mtu 65535`;

/** Namespaces that last as long as the supervisor, which holds them open. */
export interface Namespaces {
  /** The start of a command line that runs the rest in them. */
  readonly enter: readonly string[];
  readonly netPath: string;
  /** What /proc/PID/ns/net leads to, for a process in them. */
  readonly netId: string;
}

async function makeNamespaces({ unshare, nsenter }: Plan['helpers']): Promise<Namespaces> {
  const holder = spawn(unshare, ['--net', '--uts', '/bin/sh', '-c', 'echo; read line']);
  let warning = '';
  holder.stderr.on('data', (text) => (warning += text));
  const isMade = await Promise.race([once(holder.stdout, 'data'), once(holder, 'close').then(() => false)]);
  if (!isMade) throw new Error(`cannot make a network namespace (${warning.trim()}); see user.max_net_namespaces`);
  const hold = (kind: string): string => `/proc/${process.pid}/fd/${openSync(`/proc/${holder.pid}/ns/${kind}`, 'r')}`;
  const [netPath, utsPath] = [hold('net'), hold('uts')];
  holder.stdin.end();
  return { enter: [nsenter, `--net=${netPath}`, `--uts=${utsPath}`], netPath, netId: readlinkSync(netPath) };
}

/**
 * Gives each host, by node, a namespace with one tunnel. The tunnels' kernel end has one more to itself, since Linux
 * would not send their packets to a socket beside it.
 */
export async function buildHosts({ jobs, helpers }: Plan): Promise<Map<number, Namespaces>> {
  const hosts = [...new Map(jobs.flatMap((job) => job.hosts).map((host) => [host.node, host])).values()];
  const [underlay, ...namespaces] = await Promise.all([undefined, ...hosts].map(() => makeNamespaces(helpers)));
  const ip = (purpose: string, target: Namespaces | undefined, lines: readonly string[]): void => {
    try {
      runHelper(purpose, [...(target?.enter ?? []), helpers.ip, '-batch', '-'], `${lines.join('\n')}\n`);
    } catch (error) {
      if (!/Unknown device type|Operation not supported/.test(messageOf(error))) throw error;
      throw new Error(`exec needs a kernel with veth and VXLAN; as root, try: modprobe -a veth vxlan`);
    }
  };
  // Without ARP or an IPv6 address, a device sends nothing of its own.
  const quiet = hasIpv6(underlay, helpers.ip) ? 'arp off addrgenmode none' : 'arp off';
  const bringUp = (device: string, address: string): string[] => [
    `link set ${device} ${quiet}`,
    `address add ${address} dev ${device}`,
    `link set ${device} up`,
  ];

  ip("join the hosts' tunnels to the run", undefined, [
    `link add wire ${WIRE} type veth peer name wire ${WIRE} netns ${underlay.netPath}`,
    // For the run's markers to itself.
    'link set lo up',
    ...bringUp('wire', `${TUNNEL.socketAddress}/24`),
  ]);
  ip("make the hosts' devices", underlay, [
    ...bringUp('wire', `${TUNNEL.kernelAddress}/24`),
    ...hosts.map((host, index) => tunnelFor(host, namespaces[index])),
  ]);
  hosts.forEach(({ node, name }, index) => {
    ip(`set up the device of ${name}`, namespaces[index], [
      'link set lo up',
      ...bringUp('eth0', `${dotted(hostAddress(node))}/8`),
      // For multicast, and for browsers, which offer WebRTC only the address of this route. It too ends in the run.
      'route add default dev eth0',
    ]);
    runHelper(`name the host ${name}`, [...namespaces[index].enter, helpers.hostname, kernelName(name)]);
  });
  return new Map(hosts.map(({ node }, index) => [node, namespaces[index]]));
}

/** A kernel that was started with `ipv6.disable=1` refuses every IPv6 setting. */
function hasIpv6({ enter }: Namespaces, ip: string): boolean {
  try {
    runHelper('set up IPv6', [...enter, ip, '-batch', '-'], 'link set lo addrgenmode none\n');
    return true;
  } catch {
    return false;
  }
}

/** With one segment at most, the kernel hands over packets as they would be on a wire. */
function tunnelFor({ node }: HostPlan, { netPath }: Namespaces): string {
  const { socketAddress, port } = TUNNEL;
  const device = `eth0 netns ${netPath} address ${HOST_MAC} mtu ${MTU} gso_max_segs 1`;
  return `link add ${device} type vxlan id ${node} remote ${socketAddress} dstport ${port} nolearning noudpcsum`;
}

/** `hostname` takes only the names of RFC 1123. */
function kernelName(name: string): string {
  return (
    resolvable(name)
      .replace(/[^a-z\d]+/gi, '-')
      .slice(0, 63)
      .replace(/^-|-$/g, '') || 'host'
  );
}
