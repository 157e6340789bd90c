import * as z from 'zod';
import { param } from '../../core/param.ts';
import { hasRange, NO_RANGE, realtimeShape } from '../realtime/params.ts';

// RFC 8698, table 2. Each description ends with the RFC's name.
export const nadaParams = z
  .strictObject({
    ...realtimeShape('1.5Mbps', '100ms'),
    ecn: z.boolean().default(false).describe('Lets queues mark its packets in place of dropping them.'),
    priority: z.number().gt(0).default(1).describe("The flow's weight among others (PRIO)."),
    referenceDelay: param.time().prefault('10ms').describe('The congestion at which it holds maxRate (XREF).'),
    kappa: z.number().gt(0).default(0.5).describe('The gain of the gradual update (KAPPA).'),
    eta: z.number().min(0).default(2).describe('The weight of a change in congestion (ETA).'),
    tau: param.time().prefault('500ms').describe('The longest round trip that it is made for (TAU).'),
    emptyQueue: param.time().prefault('10ms').describe('It ramps up while the queueing delay is below this (QEPS).'),
    rampQueue: param.time().prefault('50ms').describe('The most queueing delay that a ramp may cause (QBOUND).'),
    warpThreshold: param.time().prefault('50ms').describe('After a loss, delay above this counts for less (QTH).'),
    lossPenalty: param.timeOrZero().prefault('10ms').describe('The delay that a loss of 1% counts as (DLOSS).'),
    markPenalty: param.timeOrZero().prefault('2ms').describe('The delay that marks on 1% count as (DMARK).'),
  })
  .refine(hasRange, NO_RANGE);

export type NadaParams = z.output<typeof nadaParams>;
