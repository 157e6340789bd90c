import { withCommas } from '../../core/units.ts';
import { isPlainObject } from '../../core/value.ts';
import type { ScenarioBundle } from '../../scenario/scenario.ts';
import { shorten } from '../../web/shorten.ts';

type Item = Readonly<Record<string, unknown>>;
type Row = readonly [name: string, settings: string];

const MOST_OF_A_KIND = 16;
const LONGEST_SETTINGS = 200;

/** As a scenario would spell it, without the quotes. */
function settingText(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(settingText).join(', ')}]`;
  return isPlainObject(value) ? `{ ${settingsText(value)} }` : String(value);
}

/** An inner key follows its path, as in `queue.limit: 20`. */
function settingsText(item: Item, prefix = ''): string {
  return Object.entries(item)
    .filter(([, value]) => value !== '0s')
    .map(([key, value]) =>
      isPlainObject(value) ? settingsText(value, `${prefix}${key}.`) : `${prefix}${key}: ${settingText(value)}`,
    )
    .filter(Boolean)
    .join(', ');
}

export const itemsOf = (list: unknown): Item[] => (Array.isArray(list) ? list.filter(isPlainObject) : []);

export function eventText({ at: _at, link, set, ...rest }: Item): string {
  const target = isPlainObject(link) ? `${link.from} → ${link.to}` : link;
  const parts = [target && `link ${settingText(target)}`, isPlainObject(set) && settingsText(set), settingsText(rest)];
  return parts.filter(Boolean).join(', ');
}

/** A few rows that tell one network from another. The run's own report has the rest. */
export function describeNetwork(scenario: ScenarioBundle['resolved']): Row[] {
  const counts = new Map(itemsOf([scenario.hosts, scenario.routers].flat()).map(({ name, count }) => [name, count]));
  const nodes = (names: unknown): string =>
    [names]
      .flat()
      .map((name) => (Number(counts.get(name)) > 1 ? `${name} ×${counts.get(name)}` : settingText(name)))
      .join(', ');
  const rows = (kind: string, rowOf: (item: Item) => Row): Row[] => {
    const items = itemsOf(scenario[kind]);
    const more = items.length - MOST_OF_A_KIND;
    const rest: Row[] = more > 0 ? [['…', `${withCommas(more)} more ${kind}`]] : [];
    return [...items.slice(0, MOST_OF_A_KIND).map(rowOf), ...rest];
  };
  const all: Row[] = [
    ...rows('links', ({ from, to, name: _name, bandwidth, delay, ...rest }) => [
      `${nodes(from)} → ${nodes(to)}`,
      [bandwidth && settingText(bandwidth), delay && settingText(delay), settingsText(rest)].filter(Boolean).join(', '),
    ]),
    ...rows('cells', ({ accessPoint, ...rest }) => [`Wi-Fi at ${nodes(accessPoint)}`, settingsText(rest)]),
    ...rows('sessions', ({ name, protocol, sender, receivers }) => [
      `Session ${name}`,
      [protocol, sender && `from ${nodes(sender)}`, receivers && `to ${nodes(receivers)}`].filter(Boolean).join(' '),
    ]),
    ...rows('events', (event) => [`At ${event.at}`, eventText(event)]),
    ['Duration', `${scenario.duration}${scenario.warmup === '0s' ? '' : `, measured from ${scenario.warmup}`}`],
  ];
  return all.map(([name, settings]) => [name, shorten(settings, LONGEST_SETTINGS)]);
}
