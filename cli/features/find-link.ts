import { InputError } from '../../core/errors.ts';
import type { LinkSpec, Network } from '../../core/network.ts';
import { suggest } from '../../scenario/suggest.ts';

/** One direction of a link, from the `FROM:TO` of `--pcap`. */
export function findLink({ nodes, links }: Network, text: string): LinkSpec {
  const refuse = (message: string): InputError => new InputError([{ source: `--pcap ${text}`, message }]);
  const ends = (link: LinkSpec): string => `${nodes[link.from].name}:${nodes[link.to].name}`;
  const found = links.find((link) => ends(link) === text);
  if (found) return found;

  const names = text.split(':');
  if (names.length !== 2 || names.includes('')) {
    const example = links.find(({ name }) => name === text) ?? links[0];
    throw refuse(`name the two ends of a link as FROM:TO, such as ${ends(example)}`);
  }
  const [from, to] = names.map((name) => {
    const node = nodes.find((candidate) => candidate.name === name);
    if (node) return node;
    const member = nodes.find(({ group }) => group === name);
    if (member) throw refuse(`"${name}" is a group; name one of its members, such as ${member.name}`);
    const known = nodes.map((candidate) => candidate.name);
    throw refuse(`there is no host or router "${name}"; ${suggest(name, known)}`);
  });
  const choices = links.filter((link) => link.from === from.id).map(ends);
  throw refuse(`no link joins ${from.name} and ${to.name}; ${suggest(text, choices)}`);
}
