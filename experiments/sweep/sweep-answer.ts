// The top of a sweep's page: who leads on each figure, by how much, and whether the seeds can tell.
import type { Descriptor } from '../../core/descriptor.ts';
import { withCommas } from '../../core/units.ts';
import { intervalText, quantityText } from '../../web/quantity-text.ts';
import type { Cell, Content, Study } from '../../web/study/study.ts';
import type { RunCatalog } from '../study/run-catalog.ts';
import { groupBy } from '../../core/group-by.ts';
import { canLead, type Lead, leadOn, type Rival } from './sweep-leads.ts';
import { foundIn, type SessionMeans, shownMetrics } from './sweep-means.ts';
import type { Varied } from './sweep.ts';
import { valueTitle } from './varied-title.ts';

const MOST_NAMED = 3;
const list = new Intl.ListFormat('en-GB');

/** Within a sentence. PSNR keeps its capitals. */
export const inSentence = (label: string): string =>
  label.replace(/^\p{Lu}(?!\p{Lu})/u, (first) => first.toLowerCase());

function namesOf(rivals: readonly Rival[], compared: Varied): string {
  const names = rivals.map(({ label }) => valueTitle(compared, label));
  return names.length > MOST_NAMED ? `${names[0]} and ${withCommas(names.length - 1)} others` : list.format(names);
}

/** Such as `23% more`. Shares differ by points, since a ratio of two small losses says little. */
function advantageText({ metric: { unit }, leaders: [best], next = best }: Lead): string {
  const [gap, way] = [Math.abs(best.mean - next.mean), best.mean > next.mean ? 'more' : 'less'];
  if (unit === 'fraction') return `${quantityText(100 * gap, '', 2)} points ${way}`;
  if (unit === 'dB' || best.mean <= 0 || next.mean <= 0) return `${quantityText(gap, unit)} ${way}`;
  const ratio = best.mean / next.mean;
  return ratio >= 2
    ? `${quantityText(ratio, '', 2)} times as much`
    : `${quantityText(gap / next.mean, 'fraction', 2)} ${way}`;
}

function marginText({ margin, metric: { unit } }: Lead): string | undefined {
  if (margin?.high === undefined) return undefined;
  if (unit !== 'fraction') return intervalText(margin, unit);
  return `${intervalText({ mean: 100 * margin.mean, high: 100 * margin.high })} points`;
}

export function leadsOf(means: readonly SessionMeans[], vary: readonly Varied[], compared: Varied): Lead[] {
  return shownMetrics(means).flatMap((metric) => (canLead(metric) && leadOn(metric, means, vary, compared)) || []);
}

/** `noun` is what a sample is: a seed, or a network. */
export function answerTable(leads: readonly Lead[], compared: Varied, noun: string, catalog: RunCatalog): Content {
  const hasSettings = leads.some(({ settings }) => settings > 1);
  const rows = leads.map((lead): (string | Cell)[] => {
    const { metric, leaders, next, margin, isClear, wins, settings, isPartial } = lead;
    const standing = (rivals: readonly Rival[], text = namesOf(rivals, compared)): Cell => ({
      text,
      note: quantityText(rivals[0].mean, metric.unit),
      sample: catalog.add(
        metric,
        foundIn(
          rivals.flatMap(({ means }) => means),
          metric.name,
        ),
        text,
      ),
    });
    const name = { text: metric.label, note: isPartial ? 'only where all have it' : undefined };
    const won = hasSettings ? [next ? `${withCommas(wins)} of ${withCommas(settings)}` : '–'] : [];
    if (next === undefined) return [name, { ...standing(leaders, 'All equal'), tone: 'muted' }, '–', '–', '–', ...won];
    const verdict: Cell = isClear
      ? { text: 'Yes', tone: 'good' }
      : { text: margin?.samples === 1 ? `Not with one ${noun}` : 'No', tone: 'warn' };
    return [
      name,
      { ...standing(leaders), tone: 'strong' },
      { text: advantageText(lead), note: marginText(lead) },
      verdict,
      standing([next]),
      ...won,
    ];
  });
  const heading = ['Figure', 'Leads', 'By', `Can the ${noun}s tell?`, 'Next', ...(hasSettings ? ['Settings won'] : [])];
  const method = `The ${noun}s can tell if the 95% interval of the difference, taken ${noun} by ${noun}, leaves out 0.`;
  const settings =
    'A setting is one combination of the other things varied, and each value is a mean over all of them.';
  return {
    table: { heading, textColumns: heading.length, isWhole: true, rows },
    footnotes: [hasSettings ? `${method} ${settings}` : method],
  };
}

/** For a sweep that compares nothing: the means themselves. */
export function plainLede(means: readonly SessionMeans[]): Study['lede'] {
  const [{ session, metrics }] = means;
  const parts = shownMetrics(means).flatMap(({ name, label, unit, shown, better }) => {
    const found = metrics.get(name);
    return shown === 'everywhere' && better && found?.samples
      ? `${inSentence(label)} ${intervalText(found, unit)}`
      : [];
  });
  return [parts.length > 0 ? `Session ${session} has ${list.format(parts)}.` : 'Nothing was measured.'];
}

export function answerLede(all: readonly Lead[], compared: Varied, noun: string): Study['lede'] {
  const labelOf = ({ label }: Descriptor): string => inSentence(label);
  const leads = all.filter(({ metric, next, isPartial }) => metric.shown === 'everywhere' && next && !isPartial);
  const isOneSample = leads.every(({ margin }) => margin?.samples === 1);
  const told = leads.filter(({ isClear }) => isClear || isOneSample);
  const sentences = Array.from(
    groupBy(told, ({ leaders }) => namesOf(leaders, compared)),
    ([names, own]) => {
      const figures = own.map((lead) => `${labelOf(lead.metric)} (${advantageText(lead)})`);
      return `${names} ${own[0].leaders.length > 1 ? 'lead' : 'leads'} on ${list.format(figures)}.`;
    },
  );
  const open = leads.filter((lead) => !told.includes(lead)).map(({ metric }) => labelOf(metric));
  const doubt = open.length > 0 ? `The ${noun}s cannot tell who leads on ${list.format(open)}.` : undefined;
  if (leads.length === 0) return ['The cases do not differ on any of the main figures.'];
  if (isOneSample) return [sentences.join(' '), `One ${noun} cannot tell a lead from chance; add more with --seeds.`];
  return sentences.length > 0 ? [sentences.join(' '), doubt] : [doubt ?? ''];
}
