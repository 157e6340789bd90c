import type { AirtimeUse } from '../../../core/records.ts';
import { seriesColor } from '../../chart/line.ts';

export const USE_LOOKS: Readonly<Record<AirtimeUse, { readonly label: string; readonly color: string }>> = {
  down: { label: 'to stations', color: seriesColor(0) },
  up: { label: 'from stations', color: seriesColor(2) },
  broadcast: { label: 'broadcast', color: seriesColor(3) },
  collisions: { label: 'collisions', color: 'var(--bad)' },
  backoff: { label: 'backoff', color: seriesColor(1) },
};
