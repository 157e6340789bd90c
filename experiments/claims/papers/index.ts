import type { Paper } from '../paper.ts';
import { layeredFec } from './layered-fec.ts';
import { rlm } from './rlm.ts';
import { simulcast } from './simulcast.ts';
import { whalm } from './whalm.ts';
import { wmfc } from './wmfc.ts';

/** In the order of the table of claims. */
export const PAPERS: readonly Paper[] = [rlm, whalm, layeredFec, simulcast, wmfc];
