// A dropped data packet goes on as a notice, so that the results can count a loss that no later packet shows. A notice
// takes each link's least delay and nothing else. No protocol sees one, and none is part of the digest.
import type { LossCause } from './loss-tally.ts';
import { type FlowSpec, leastDelay, type Network, reverseOf } from './network.ts';
import { PacketKind, WirePacket } from './packet.ts';
import type { Time } from './time.ts';

const CAUSES: readonly LossCause[] = ['queue', 'channel', 'down'];

/** Its `sentAt` is the time of the drop. */
export function lossNotice({ flow, source, destination, group }: WirePacket, time: Time, cause: LossCause): WirePacket {
  const notice = new WirePacket(PacketKind.lossNotice, flow, source, destination, group, 0, time);
  notice.flags = CAUSES.indexOf(cause);
  return notice;
}

export function causeOf(notice: WirePacket): LossCause {
  return CAUSES[notice.flags];
}

/** The longest that a notice can take to reach one of a flow's receivers. */
export function noticeDelay({ links }: Network, { uplinks }: FlowSpec, receiver: number): Time {
  let delay = 0;
  for (let up = uplinks.get(receiver); up !== undefined; up = uplinks.get(links[up].to)) {
    delay += leastDelay(links[reverseOf(up)]);
  }
  return delay;
}

/** By this time every notice has arrived. Nothing else moves between the scenario's end and it. */
export function closingTime(network: Network): Time {
  let longest = 0;
  for (const flow of network.flows) {
    for (const receiver of flow.receivers.keys()) longest = Math.max(longest, noticeDelay(network, flow, receiver));
  }
  return network.duration + longest;
}
