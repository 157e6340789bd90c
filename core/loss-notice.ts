// A dropped data packet goes on as a notice, so that the results can count a loss that no later packet shows. A notice
// takes each link's least delay and nothing else. No protocol sees one, and none is part of the digest.
import { pathsTo } from './flow-routes.ts';
import type { LossCause } from './loss-tally.ts';
import { type FlowSpec, leastDelay, type Network } from './network.ts';
import { PacketKind, WirePacket } from './packet.ts';
import type { Time } from './time.ts';

const CAUSES: readonly LossCause[] = ['queue', 'channel', 'down'];

/** Its `sentAt` is the time of the drop. */
export function lossNotice(packet: WirePacket, time: Time, cause: LossCause): WirePacket {
  const { flow, source, destination, group } = packet;
  const notice = new WirePacket(PacketKind.lossNotice, flow, source, destination, group, 0, time);
  notice.root = packet.root;
  notice.sequence = packet.sequence;
  notice.flags = CAUSES.indexOf(cause);
  notice.identity = packet.identity;
  notice.share = packet.share;
  return notice;
}

export function causeOf(notice: WirePacket): LossCause {
  return CAUSES[notice.flags];
}

/**
 * The longest that a notice can take to reach one of a flow's receivers. Where routes move, it may go along a part of
 * one path and then a part of another.
 */
export function noticeDelay(network: Network, flow: FlowSpec, receiver: number): Time {
  const paths = pathsTo(network, flow, receiver);
  let longest = 0;
  for (const { links } of paths) {
    longest = Math.max(
      longest,
      links.reduce((sum, link) => sum + leastDelay(network.links[link]), 0),
    );
  }
  return paths.length > 1 ? 2 * longest : longest;
}

/** By this time every notice has arrived. Nothing else moves between the scenario's end and it. */
export function closingTime(network: Network): Time {
  let longest = 0;
  for (const flow of network.flows) {
    for (const receiver of flow.receivers.keys()) longest = Math.max(longest, noticeDelay(network, flow, receiver));
  }
  return network.duration + longest;
}
