import type { RunningMachine } from '../../../core/host.ts';
import { bbrMachine } from './bbr-machine.ts';
import { Bbr } from './bbr.ts';
import type { CongestionControl, SenderState } from './congestion-control.ts';
import { Cubic } from './cubic.ts';
import { Dctcp } from './dctcp.ts';
import { Reno } from './reno.ts';

/** Gives what makes the congestion control each time that a connection is opened. `label` names its machine. */
export function controlsFor(sender: SenderState, label: string): () => CongestionControl {
  switch (sender.settings.variant) {
    case 'cubic':
      return () => new Cubic(sender);
    case 'dctcp':
      return () => new Dctcp(sender);
    case 'bbr': {
      // One machine serves them all, so that the inspector shows one history.
      let machine: RunningMachine<typeof bbrMachine> | undefined;
      return () => new Bbr(sender, (machine ??= sender.host.startMachine(bbrMachine, undefined, label)));
    }
    default:
      return () => new Reno(sender);
  }
}
