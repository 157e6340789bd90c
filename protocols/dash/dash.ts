import type { ZodType } from 'zod';
import { defineProtocol, type Protocol } from '../../core/protocol.ts';
import { TCP_HEADER_BYTES } from '../../transport/tcp/tcp-segment.ts';
import { SENDER_FIGURES, SENDER_PLOTS } from '../../transport/tcp/tcp-tally.ts';
import { dashParams, type PlayerParams, playerParams } from './params.ts';
import { DashPlayer } from './player.ts';
import { playerMachine } from './player-machine.ts';
import { PLAYOUT_FIGURES, playoutFigures } from './playout-figures.ts';
import { type DashRule, RULES } from './rules.ts';
import { serveSegments } from './server.ts';

function player<Params extends PlayerParams>(
  name: string,
  description: string,
  params: ZodType<Params>,
  ruleOf: (params: Params) => DashRule,
): Protocol<Params> {
  return defineProtocol({
    name,
    description,
    delivery: 'unicast',
    params,
    machines: { receiver: playerMachine },
    plots: {
      ...SENDER_PLOTS,
      bitrate: { title: 'Bitrate asked for', unit: 'bps' },
      buffer: { title: 'Buffer', unit: 's', style: 'line' },
    },
    figureKinds: { receiver: PLAYOUT_FIGURES, session: SENDER_FIGURES },
    levelRates: ({ ladder, packetSize }) => ladder.map((rate) => (rate * packetSize) / (packetSize - TCP_HEADER_BYTES)),
    sender: (host, settings) => serveSegments(host, settings),
    receiver: (host, settings) => new DashPlayer(host, settings, ruleOf(settings)),
    evaluate: (outcome) => ({ receivers: outcome.receivers.map((receiver) => playoutFigures(outcome, receiver)) }),
  });
}

export const dash = player(
  'dash',
  'A player that fetches segments over TCP, and picks their rates by BOLA or by throughput',
  dashParams,
  ({ algorithm }) => RULES[algorithm],
);

/** The player of `dash` with a rule of your own, as a protocol for a plug-in to export. */
export function defineDashRule(own: {
  readonly name: string;
  readonly description: string;
  readonly choose: DashRule;
}): Protocol<PlayerParams> {
  if (typeof own.choose !== 'function') throw new TypeError('defineDashRule needs a function: choose(situation)');
  return player(own.name, own.description, playerParams, () => own.choose);
}
