import type { AnyProtocol } from '../core/protocol.ts';
import { cbr } from './cbr/cbr.ts';
import { dash } from './dash/dash.ts';
import { gcc } from './gcc/gcc.ts';
import { layeredFec } from './layered-fec/layered-fec.ts';
import { nada } from './nada/nada.ts';
import { rlm } from './rlm/rlm.ts';
import { simulcast } from './simulcast/simulcast.ts';
import { strata } from './strata/strata.ts';
import { tcp } from './tcp/tcp.ts';
import { udp } from './udp/udp.ts';
import { halm, whalm } from './whalm/whalm.ts';
import { wmfc, wmfcLoss } from './wmfc/wmfc.ts';

export const BUILT_IN_PROTOCOLS: readonly AnyProtocol[] = [
  rlm,
  whalm,
  halm,
  layeredFec,
  simulcast,
  wmfc,
  wmfcLoss,
  strata,
  tcp,
  dash,
  gcc,
  nada,
  cbr,
  udp,
];
