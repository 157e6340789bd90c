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
