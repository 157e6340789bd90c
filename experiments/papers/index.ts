import type { Paper } from '../paper.ts';
import { layeredFec } from './layered-fec.ts';
import { rlm } from './rlm.ts';
import { whalm } from './whalm.ts';

/** In the order of the table of claims: RLM, WHALM, layered FEC, simulcast, TF-WMFC, video. */
export const PAPERS: readonly Paper[] = [rlm, whalm, layeredFec];
