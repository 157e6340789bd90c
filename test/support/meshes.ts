import { RandomStream } from '../../core/random.ts';

/**
 * A connected mesh with links that fail, as a scenario without sessions. Some hosts have two links. Delays and costs
 * come from few values, so that many paths tie.
 */
export function randomMesh(seed, { routers = 12, hosts = 6, failures = 6, convergence = 100, seconds = 4 } = {}) {
  const random = new RandomStream(seed, 'mesh');
  const below = (count) => Math.floor(random.next() * count);
  const oneOf = (...values) => values[below(values.length)];
  const links = [];
  const join = (from, to) => {
    if (from === to || links.some((link) => [link.from, link.to].every((end) => end === from || end === to))) return;
    const extras = oneOf({}, {}, { cost: oneOf(2, 3) }, { reverse: { delay: oneOf('3ms', '25ms') } });
    links.push({ from, to, bandwidth: '100Mbps', delay: oneOf('2ms', '5ms', '5ms', '30ms'), ...extras });
  };
  for (let router = 1; router < routers; router++) join(`r${below(router)}`, `r${router}`);
  for (let extra = 0; extra < routers / 2; extra++) join(`r${below(routers)}`, `r${below(routers)}`);
  for (let host = 0; host < hosts; host++) {
    for (let count = oneOf(1, 1, 2); count > 0; count--) join(`r${below(routers)}`, `h${host}`);
  }
  // Failures overlap, some are shorter than the convergence time, and the last second is quiet.
  const events = Array.from({ length: failures }, () => {
    const [link, at] = [below(links.length), 500 + below(1000 * seconds - 2500)];
    const repair = at + oneOf(20, 150, 400, 900);
    return [at, repair].map((time) => ({ at: `${time}ms`, link, set: { up: time === repair } }));
  });
  return {
    seed,
    duration: `${seconds}s`,
    routing: { convergence: `${convergence}ms` },
    routers: Array.from({ length: routers }, (_, index) => `r${index}`),
    hosts: Array.from({ length: hosts }, (_, index) => `h${index}`),
    links,
    events: events.flat(),
  };
}

/** Bellman and Ford's search, over the links that are up both ways at `time`: each node's least cost and then delay. */
export function plainSearch({ nodes, links }, root, time) {
  const phaseOf = ({ phases }) => phases.findLast(({ start }) => start <= Math.max(0, time));
  const best = new Map([[root, { cost: 0, delay: 0 }]]);
  for (let improved = true; improved;) {
    improved = false;
    for (const link of links) {
      const before = best.get(link.from);
      const forwards = link.from === root || nodes[link.from].role === 'router';
      if (!before || !forwards || !phaseOf(link).up || !phaseOf(links[link.id ^ 1]).up) continue;
      const [cost, delay] = [before.cost + phaseOf(link).cost, before.delay + link.phases[0].delay];
      const known = best.get(link.to);
      if (known && (known.cost < cost || (known.cost === cost && known.delay <= delay))) continue;
      best.set(link.to, { cost, delay });
      improved = true;
    }
  }
  const measure = (path) => ({
    cost: path.reduce(
      (sum, id) => sum + (phaseOf(links[id]).up && phaseOf(links[id ^ 1]).up ? phaseOf(links[id]).cost : Infinity),
      0,
    ),
    delay: path.reduce((sum, id) => sum + links[id].phases[0].delay, 0),
  });
  return { best, measure };
}
