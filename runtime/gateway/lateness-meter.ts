import { LAG_ADVICE } from '../../core/gateway.ts';
import { MILLISECOND, type Time } from '../../core/time.ts';
import { withCommas } from '../../core/units.ts';

const TOLERANCE: Time = 2 * MILLISECOND;
/** A few late packets are the noise of any machine, and a program cannot tell them from jitter. */
const WORTH_TELLING = { share: 0.1, packets: 20 };

/** How late packets have left the run for outside programs. */
export class LatenessMeter {
  private packets = 0;
  private late = 0;
  private lateness: Time = 0;

  note(lateness: Time): void {
    this.packets++;
    if (lateness <= TOLERANCE) return;
    this.late++;
    this.lateness += lateness;
  }

  /** Undefined if they were on time. */
  get warning(): string | undefined {
    const { packets, late, lateness } = this;
    if (late < Math.max(WORTH_TELLING.packets, WORTH_TELLING.share * packets)) return undefined;
    const share = `${Math.round((100 * late) / packets)}% of the programs' ${withCommas(packets)} packets`;
    const amount = `by ${(lateness / late / MILLISECOND).toFixed(1)} ms on average`;
    return `this machine fell behind: ${share} were over ${TOLERANCE / MILLISECOND} ms late, ${amount}; ${LAG_ADVICE}`;
  }
}
