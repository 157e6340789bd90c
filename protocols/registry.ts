import type { AnyProtocol } from '../core/protocol.ts';
import { cbr } from './cbr/cbr.ts';
import { rlm } from './rlm/rlm.ts';
import { tcp } from './tcp/tcp.ts';

export const BUILT_IN_PROTOCOLS: readonly AnyProtocol[] = [rlm, tcp, cbr];
