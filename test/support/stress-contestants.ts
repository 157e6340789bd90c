import * as z from 'zod';
import { BUILT_IN_PROTOCOLS } from '../../protocols/registry.ts';
import { udp } from '../../protocols/udp/udp.ts';

/** The other values of each parameter that is a choice or a switch. */
function variantsOf(protocol) {
  const defaults = protocol.params.parse({});
  const { properties } = z.toJSONSchema(protocol.params, { unrepresentable: 'any' });
  return Object.entries(properties).flatMap(([key, { type, enum: words = [] }]) =>
    (type === 'boolean' ? [false, true] : words)
      .filter((value) => value !== defaults[key])
      .map((value) => ({ name: `${protocol.name} ${key}=${value}`, params: { [key]: value } })),
  );
}

/** What no single choice or switch reaches. */
const COMBINATIONS = {
  tcp: [
    { name: 'tcp cubic without sack', params: { variant: 'cubic', sack: false } },
    { name: 'tcp bbr with delayed ACKs', params: { variant: 'bbr', delayedAck: true } },
  ],
};

/** The variants of TCP take part under its own name. */
const isRepeat = ({ name }) => name.startsWith('dash variant=');

/** Every protocol of the registry, as it comes and in each variant. The gateway sends nothing of its own. */
export const CONTESTANTS = BUILT_IN_PROTOCOLS.filter((protocol) => protocol !== udp).flatMap((protocol) =>
  [{ name: protocol.name, params: {} }, ...variantsOf(protocol), ...(COMBINATIONS[protocol.name] ?? [])]
    .filter((one) => !isRepeat(one))
    .map(({ name, params }) => ({
      name,
      protocol: protocol.name,
      params,
      isVariant: name !== protocol.name,
      settings: protocol.params.parse(params),
    })),
);
