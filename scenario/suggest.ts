import { distance } from 'fastest-levenshtein';

const MOST_LISTED = 12;

/** The choice that `word` is most likely a slip for, if any is close. */
export function nearest(word: string, choices: Iterable<string>): string | undefined {
  const typed = word.toLowerCase().slice(0, 200);
  const sorted = (text: string): string => text.split('').sort().join('');
  let best: string | undefined;
  let bestDistance = Math.max(1, Math.floor(typed.length / 3)) + 1;
  for (const choice of choices) {
    const known = choice.toLowerCase();
    if (Math.abs(known.length - typed.length) >= bestDistance) continue;
    let apart = distance(typed, known);
    // Two letters swapped are one slip.
    if (apart === 2 && sorted(typed) === sorted(known)) apart = 1;
    if (apart < bestDistance) [best, bestDistance] = [choice, apart];
  }
  return best;
}

/** The end of a message about an unknown word: the nearest choice, or else the choices. */
export function suggest(word: string, choices: readonly string[]): string {
  const choice = nearest(word, choices);
  if (choice !== undefined) return `did you mean "${choice}"?`;
  if (choices.length === 0) return 'there are none';
  return `use one of ${choices.slice(0, MOST_LISTED).join(', ')}${choices.length > MOST_LISTED ? ', …' : ''}`;
}
