/** What one report says of the packets since the last. In bits a second and seconds. */
export interface Delivery {
  readonly arrived: number;
  readonly lost: number;
  readonly receivedRate: number;
  readonly marked: boolean;
  /** The round trip over the least that the flow has seen. */
  readonly stretch: number;
}

/** Reports in a row that show the same share of the packets arriving. */
interface Spell {
  readonly firstReceivedRate: number;
  arrived: number;
  sent: number;
  marked: boolean;
  lossIgnoresRate: boolean;
}

/** As in TFRC (RFC 5348, section 4.3). */
const MOST_OVER_RECEIVED = 2;
/** Halfway, as a ratio, to the share that a full link gives at the ceiling. */
const OTHER_SHARE = Math.sqrt(MOST_OVER_RECEIVED);
const STANDARD_ERRORS = 2;
const QUEUED_STRETCH = 1.5;

const differBy = (factor: number, a: number, b: number): boolean => Math.max(a, b) >= factor * Math.min(a, b);

/** By more than chance too: the z-test of two proportions. */
function showsOtherShare(spell: Spell, { arrived, lost }: Delivery): boolean {
  const sent = arrived + lost;
  const [before, now] = [spell.arrived / spell.sent, arrived / sent];
  const pooled = (spell.arrived + arrived) / (spell.sent + sent);
  const standardError = Math.sqrt(pooled * (1 - pooled) * (1 / spell.sent + 1 / sent));
  return differBy(OTHER_SHARE, before, now) && Math.abs(before - now) > STANDARD_ERRORS * standardError;
}

export function twiceReceived({ receivedRate }: Delivery): number {
  return MOST_OVER_RECEIVED * receivedRate;
}

/**
 * Twice what would arrive but for a radio link's losses, which must not slow a flow that marks steer.
 *
 * A full link delivers the same rate however fast the flow sends, and a radio link the same share. So loss is put
 * down to the radio once the arriving rate has halved or doubled at one share, and until that share changes.
 */
export class CeilingBehindRadio {
  private spell: Spell | undefined = undefined;

  constructor(private readonly minRate: number) {}

  after(delivery: Delivery): number {
    const { arrived, lost, receivedRate } = delivery;
    if (this.spell === undefined || showsOtherShare(this.spell, delivery))
      this.spell = { firstReceivedRate: receivedRate, arrived: 0, sent: 0, marked: false, lossIgnoresRate: false };
    const { spell } = this;
    const ceiling = twiceReceived(delivery);
    const cannotSlowDown = spell.sent > 0 && ceiling < this.minRate;
    spell.lossIgnoresRate ||= cannotSlowDown || differBy(MOST_OVER_RECEIVED, spell.firstReceivedRate, receivedRate);
    spell.marked ||= delivery.marked;
    spell.arrived += arrived;
    spell.sent += arrived + lost;
    // A queue that others overflow also takes the same share at any rate, but it shows in the round trip.
    const behindUnmarkingQueue = delivery.stretch > QUEUED_STRETCH && !spell.marked;
    return spell.lossIgnoresRate && !behindUnmarkingQueue ? (ceiling * spell.sent) / spell.arrived : ceiling;
  }
}
