import { BUILT_IN_PROTOCOLS } from '../../protocols/registry.ts';

/** Passes calls on, and tells `spies` of those that they name. */
function watched(target, spies) {
  return new Proxy(target, {
    get(_, key) {
      const member = target[key];
      if (typeof member !== 'function' && !spies[key]) return member;
      return (...args) => {
        const answer = member?.apply(target, args);
        spies[key]?.(...args);
        return answer;
      };
    },
  });
}

/**
 * A built-in protocol that adds a plain log to `visits` for each life of an endpoint.
 * Times are seconds.
 */
export function logged(name, visits) {
  const protocol = BUILT_IN_PROTOCOLS.find((one) => one.name === name);
  const side = (role) => (host, params) => {
    const now = () => host.now / 1e9;
    const log = {
      role,
      protocol: name,
      host: host.name,
      start: now(),
      stop: Infinity,
      packets: [],
      levels: [],
      plots: [],
    };
    visits.push(log);
    let isCopy = false;
    const spied = watched(host, {
      markDuplicate: () => (isCopy = true),
      setLevel: (level) => log.levels.push({ at: now(), level }),
      plot: (plot, value) => log.plots.push({ at: now(), plot, value }),
    });
    log.endpoint = protocol[role](spied, params);
    return watched(log.endpoint, {
      onData({ size, sentAt }) {
        if (!isCopy) log.packets.push({ at: now(), size, delay: now() - sentAt / 1e9 });
        isCopy = false;
      },
      onStop: () => (log.stop = now()),
    });
  };
  return { ...protocol, sender: side('sender'), receiver: side('receiver') };
}
