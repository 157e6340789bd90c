import type { SenderHost } from '../../core/host.ts';
import type { Endpoint } from '../../core/protocol.ts';
import { EPOCH, PING_BYTES, SECOND_OF_PAIR } from './header.ts';
import { ladderOf, nextPhase, randomPhase } from './ladder.ts';
import type { StrataParams } from './params.ts';

/** From the whole audience, in a round of two epochs. */
const PINGS = { fewest: 2, most: 6 };
/** It starts as for a thousand receivers, and asks none more often than every 2 s, for fear of a crowd that comes at once. */
const RARITY = { first: 9, least: 3, most: 24 };

/** Sends every layer by the timetable, answers pings, and keeps them rare. */
export function strataSender(host: SenderHost, params: StrataParams): Endpoint {
  const ladder = ladderOf(params);
  let [slot, phase] = [0, randomPhase(host.random.next())];
  let [rarity, pings] = [RARITY.first, 0];

  const send = (layer: number, flags: number): void =>
    host.sendData(layer, params.packetSize, { stamp: slot, tag: phase, flags, ecnCapable: true });
  const began = host.now;
  const slots = host.timer(() => {
    const layer = ladder.layerAt(phase);
    send(layer, rarity);
    if (layer === 1) send(layer, rarity | SECOND_OF_PAIR);
    [slot, phase] = [slot + 1, nextPhase(phase)];
    // A strict beat would lock in phase with a drop-tail queue.
    slots.start(Math.max(0, began + (slot + host.random.next()) * ladder.slot - host.now));
  });
  slots.start(0);

  const rounds = host.timer(() => {
    if (pings < PINGS.fewest) rarity = Math.max(RARITY.least, rarity - 1);
    for (; pings > PINGS.most && rarity < RARITY.most; pings /= 2) rarity++;
    pings = 0;
    rounds.start(2 * EPOCH);
  });
  rounds.start(2 * EPOCH);

  return {
    onControl({ source, stamp }) {
      pings++;
      host.sendToReceiver(PING_BYTES, { stamp }, source);
    },
  };
}
