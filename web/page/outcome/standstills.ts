// The first thing that a headline says: whose picture stood still, and for how long.
import { greatest, median } from 'd3-array';
import { type Descriptor, readerOf } from '../../../core/descriptor.ts';
import { rowDescriptors } from '../../../results/descriptors.ts';
import { formatNumber, formatValue } from '../format.ts';
import type { Receiver, Run } from '../model/run.ts';

interface Standstill {
  readonly descriptor: Descriptor;
  /** Those that have the figure, and those for which it is above 0. */
  readonly viewers: number;
  readonly hit: readonly { readonly receiver: Receiver; readonly seconds: number }[];
}

/** Each of a receiver's figures that is time lost, such as that stalled or frozen. */
function standstillsIn(run: Run): Standstill[] {
  return rowDescriptors([run.data.summary])
    .filter(({ name, kind, better }) => kind === 'total time' && better === 'lower' && !name.startsWith('flow.'))
    .map((descriptor) => {
      const read = readerOf(descriptor.name);
      const having = run.audience.flatMap((receiver) => {
        const seconds = read(receiver.summary);
        return typeof seconds === 'number' ? { receiver, seconds } : [];
      });
      return { descriptor, viewers: having.length, hit: having.filter(({ seconds }) => seconds > 0) };
    })
    .filter(({ viewers }) => viewers > 0);
}

/** A label such as "Stalled" can follow "was". Any other is named as a figure. */
const isParticiple = ({ label }: Descriptor): boolean => /^\p{L}+e[dn]$/u.test(label);

function sentenceOf(run: Run, { descriptor, viewers, hit }: Standstill): string {
  const word = descriptor.label.toLowerCase();
  const worst = greatest(hit, ({ seconds }) => seconds) as Standstill['hit'][number];
  const [who, longest] = [run.describe(worst.receiver), formatValue(worst.seconds, 's')];
  const others = viewers > 1 ? `, and no other viewer at all` : '';
  if (hit.length === 1) {
    return `${who} ${isParticiple(descriptor) ? `was ${word} for ${longest}` : `had ${longest} of ${word}`} in all${others}.`;
  }
  const count = `${hit.length === viewers ? 'All' : `${formatNumber(hit.length)} of`} ${formatNumber(viewers)} viewers`;
  const usual = formatValue(
    median(hit, ({ seconds }) => seconds),
    's',
  );
  return `${count} ${isParticiple(descriptor) ? `were ${word}` : `had ${word}`}, for a median of ${usual} in all; ${who} for ${longest}.`;
}

export function aboutStandstills(run: Run): string {
  const all = standstillsIn(run);
  const met = all.filter(({ hit }) => hit.length > 0);
  if (met.length > 0) return met.map((one) => sentenceOf(run, one)).join(' ');
  const words = all
    .filter(({ descriptor }) => isParticiple(descriptor))
    .map(({ descriptor }) => descriptor.label.toLowerCase());
  return words.length > 0 ? `No viewer was ${[...new Set(words)].join(' or ')}.` : '';
}

/** The one whose picture stood still longest, or else the one with most loss. */
export function worstOff(run: Run): Receiver | undefined {
  const hit = standstillsIn(run).flatMap((one) => one.hit);
  const lossy = run.audience.filter(({ summary }) => summary.lost > 0);
  return greatest(hit, ({ seconds }) => seconds)?.receiver ?? greatest(lossy, ({ summary }) => summary.lossRate ?? 0);
}
