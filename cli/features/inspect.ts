import { InputError } from '../../core/errors.ts';
import type { Network, NodeSpec } from '../../core/network.ts';
import { suggest } from '../../scenario/suggest.ts';
import { say } from '../messages.ts';
import type { RunFeature } from '../run-feature.ts';
import { collect } from '../scenario-flags.ts';
import { readPort } from './read-port.ts';

function findHost({ nodes }: Network, name: string, hasMachine: (host: NodeSpec) => boolean): number {
  const hosts = nodes.filter(({ role }) => role !== 'router');
  const host = hosts.find((one) => one.name === name);
  if (host && hasMachine(host)) return host.id;
  const choices = hosts.filter(hasMachine).map((one) => one.name);
  const member = hosts.find(({ group }) => group === name);
  let problem = `there is no host "${name}" with a statechart; ${suggest(name, choices)}`;
  if (host)
    problem = `"${name}" runs no statechart; ${choices.length > 0 ? `try "${choices[0]}"` : 'no host here does'}`;
  else if (member) problem = `"${name}" is a group; name one of its hosts, such as "${member.name}"`;
  throw new InputError([{ source: '--inspect', message: problem }]);
}

export const inspectFeature: RunFeature = {
  addFlags(command) {
    command
      .option(
        '--inspect <host>',
        "stream a host's machine to the Stately inspector, in real time; may be repeated",
        collect,
      )
      .option('--inspect-port <port>', "the inspector's port on 127.0.0.1 (default: a free one)", readPort);
  },

  async attach({ flags, scenario: { network } }) {
    const { inspect: names, inspectPort } = flags as { inspect?: readonly string[]; inspectPort?: number };
    if (names === undefined) {
      if (inspectPort === undefined) return undefined;
      throw new InputError('--inspect-port sets up the inspector; add --inspect HOST');
    }
    const { machineAt, StatelyFeed } = await import('../../web/inspect/stately-feed.ts');
    const { InspectorRelay } = await import('../../web/inspect/inspector-relay.ts');
    const hasMachine = ({ id, flows }: NodeSpec): boolean => flows.some((flow) => machineAt(network, id, flow));
    const inspect = names.map((name) => findHost(network, name, hasMachine));
    const relay = new InspectorRelay(inspectPort ?? 0);
    const send = relay.send.bind(relay);
    let feed = new StatelyFeed(network, send);
    const authority = await relay.listen();
    say(`Inspector  http://${authority}/ (it loads stately.ai); messages at ws://${authority}/`);
    return {
      speed: 1,
      inspect,
      observe: (observation) => void (observation.type === 'inspection' && feed.add(observation)),
      startOver(restart) {
        relay.startOver(restart);
        feed = new StatelyFeed(network, send);
      },
      close: () => relay.close(),
    };
  },
};
