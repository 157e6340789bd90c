import type { Figure, FigureKind, Figures } from '../core/protocol.ts';
import type { Time } from '../core/time.ts';

/** A protocol's figures for one visit, and how much of that was measured. */
export interface VisitFigures {
  readonly figures: Figures;
  readonly measured: Time;
}

/** Counts add up. Other numbers are means, in which a visit weighs as much as it lasted. The rest are the last visit's. */
export function overVisits(all: readonly VisitFigures[], kinds: Readonly<Record<string, FigureKind>> = {}): Figures {
  const visits = all.filter(({ measured }) => measured > 0);
  if (visits.length < 2) return (visits[0] ?? all.at(-1))?.figures ?? {};
  const joined: Record<string, Figure | undefined> = Object.assign({}, ...visits.map(({ figures }) => figures));
  for (const name of Object.keys(joined)) {
    const having = visits.filter(({ figures }) => Number.isFinite(figures[name]));
    const sum = (part: (visit: VisitFigures) => number): number =>
      having.reduce((total, visit) => total + part(visit), 0);
    if (having.length === 0) continue;
    joined[name] =
      kinds[name] === 'count' || kinds[name] === 'total time'
        ? sum(({ figures }) => Number(figures[name]))
        : sum(({ figures, measured }) => Number(figures[name]) * measured) / sum(({ measured }) => measured);
  }
  return joined;
}
