import type { Network } from '../../core/network.ts';
import type { Findings } from '../input/findings.ts';
import type { LinkTable } from '../network/link-table.ts';
import type { Declaration } from '../schema.ts';
import { reviewCells } from './idle-cells.ts';
import { reviewLinks } from './idle-links.ts';
import { reviewSessions } from './idle-sessions.ts';
import { reviewMemory } from './memory-need.ts';
import { reviewRouting } from './review-routes.ts';
import { Traffic } from './traffic.ts';

/** Warns of what a sound scenario's author is unlikely to mean. It costs a few passes over the flows' trees. */
export function reviewScenario(declaration: Declaration, network: Network, table: LinkTable, findings: Findings): void {
  const traffic = new Traffic(network);
  reviewLinks(declaration, table, traffic, findings);
  reviewRouting(declaration, network, findings);
  reviewCells(table.cells.entries, traffic, findings);
  reviewSessions(declaration, network, findings);
  reviewPlaces(declaration, findings);
  reviewMemory(declaration, network, table, findings);
}

function reviewPlaces(declaration: Declaration, findings: Findings): void {
  const placed = (['routers', 'hosts'] as const).flatMap((list) =>
    (declaration[list] ?? []).flatMap((node, index) =>
      typeof node === 'object' && node.place ? [[list, index, 'place']] : [],
    ),
  );
  if (placed.length === 1) findings.warn(placed[0], 'has no effect, since a map needs two; give another node a place');
}
