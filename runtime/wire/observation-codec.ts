import type { Observation } from '../../core/actor.ts';
import { WirePacket } from '../../core/packet.ts';

/** A captured packet crosses as its plain fields. */
export function flattenObservation(observation: Observation): Observation {
  return observation.type === 'capture'
    ? { ...observation, packet: { ...observation.packet } as WirePacket }
    : observation;
}

export function reviveObservation(observation: Observation): Observation {
  if (observation.type !== 'capture') return observation;
  return { ...observation, packet: WirePacket.prototype.copy.call(observation.packet) };
}
