import type { AnyProtocol } from '../core/protocol.ts';
import { cbr } from './cbr/cbr.ts';
import { layeredFec } from './layered-fec/layered-fec.ts';
import { rlm } from './rlm/rlm.ts';
import { tcp } from './tcp/tcp.ts';
import { halm, whalm } from './whalm/whalm.ts';

export const BUILT_IN_PROTOCOLS: readonly AnyProtocol[] = [rlm, whalm, halm, layeredFec, tcp, cbr];
