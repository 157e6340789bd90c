import { readQuantity } from './read-quantity.ts';
import type { Varied } from './sweep.ts';

const WORDS: Readonly<Record<string, string>> = { 'loss.rate': 'loss', params: '' };
const NOUNS: Readonly<Record<string, string>> = { links: 'link', cells: 'cell', sessions: 'session', events: 'event' };

/** A path as words: `links.wifi.loss.rate` is "Loss of link wifi". */
export function variedTitle(name: string): string {
  const [, list, item, rest] = /^(links|cells|sessions|events|hosts|routers)\.([^.]+)\.(.+)$/.exec(name) ?? [];
  const words = (rest ?? name)
    .replace(/^(loss\.rate|params)\b/, (key) => WORDS[key])
    .replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (letter) => ` ${letter.toLowerCase()}`)
    .replaceAll('.', ' ')
    .trim();
  const owner = list === undefined ? '' : ` of ${[NOUNS[list], item].filter(Boolean).join(' ')}`;
  return words.charAt(0).toUpperCase() + words.slice(1) + owner;
}

/** A bare number says nothing by itself, so `10ms` is "delay 10ms". */
export function valueTitle({ name }: Varied, value: string): string {
  const word = name.endsWith('loss.rate') ? 'loss' : name.split('.').at(-1);
  return readQuantity(value) || /^(true|false)$/.test(value) ? `${word} ${value}` : value;
}

export function caseTitle(vary: readonly Varied[], values: Readonly<Record<string, string>>): string {
  return vary.map((varied) => valueTitle(varied, values[varied.name])).join(', ');
}
