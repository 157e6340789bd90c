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
/** Once loss is put down to the radio, so many reports in a row may be no more than its bursts. */
const MISFITS_TOLERATED = 2;
/** These fix a spell's share, which would otherwise follow a slow ramp into a full queue. */
const ENOUGH_PACKETS = 256;
const QUEUED_STRETCH = 1.5;
const REPORTS_AFTER_JAM = 300;

const differBy = (factor: number, a: number, b: number): boolean => Math.max(a, b) >= factor * Math.min(a, b);

const shareOf = ({ arrived, sent }: Spell): number => arrived / sent;
const isMostlyLost = (spell: Spell): boolean => shareOf(spell) < 1 / MOST_OVER_RECEIVED;

/** By more than chance too: the z-test of two proportions. */
function showsOtherShare(spell: Spell, { arrived, lost }: Delivery): boolean {
  const sent = arrived + lost;
  const [before, now] = [shareOf(spell), arrived / sent];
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
  /** The latest reports in a row that do not fit the spell. */
  private misfits = 0;
  private everMarked = false;
  /** Above 0 if the flow seems to have begun behind an overflowing queue, which its least round trip then hides. */
  private reportsToHoldBack = 0;

  constructor(private readonly minRate: number) {}

  after(delivery: Delivery): number {
    const { arrived, lost, receivedRate, marked } = delivery;
    const ceiling = twiceReceived(delivery);
    this.everMarked ||= marked;
    const spell = this.spellOf(delivery);
    spell.marked ||= marked;
    if (this.misfits === 0) {
      const cannotSlowDown = spell.sent > 0 && ceiling < this.minRate;
      spell.lossIgnoresRate ||= cannotSlowDown || differBy(MOST_OVER_RECEIVED, spell.firstReceivedRate, receivedRate);
      if (spell.arrived < ENOUGH_PACKETS) {
        spell.arrived += arrived;
        spell.sent += arrived + lost;
      }
    }
    this.reportsToHoldBack = marked ? 0 : Math.max(0, this.reportsToHoldBack - 1);
    // A queue that others overflow also takes much the same share at any rate.
    const behindUnmarkingQueue = this.reportsToHoldBack > 0 || (delivery.stretch > QUEUED_STRETCH && !spell.marked);
    return spell.lossIgnoresRate && !behindUnmarkingQueue ? ceiling / shareOf(spell) : ceiling;
  }

  private spellOf(delivery: Delivery): Spell {
    const { spell } = this;
    const { arrived, lost, receivedRate, stretch } = delivery;
    this.misfits = spell !== undefined && showsOtherShare(spell, delivery) ? this.misfits + 1 : 0;
    const tolerated = spell?.lossIgnoresRate ? MISFITS_TOLERATED : 0;
    if (spell !== undefined && this.misfits <= tolerated) return spell;
    if (spell?.lossIgnoresRate && spell.arrived >= ENOUGH_PACKETS && isMostlyLost(spell) && !this.everMarked) {
      // Sending faster has cost a share of the packets, and yet no queue has grown.
      const overflowed = receivedRate > spell.firstReceivedRate && arrived / (arrived + lost) < shareOf(spell);
      if (overflowed && stretch <= QUEUED_STRETCH) this.reportsToHoldBack = REPORTS_AFTER_JAM;
    }
    this.misfits = 0;
    this.spell = { firstReceivedRate: receivedRate, arrived: 0, sent: 0, marked: false, lossIgnoresRate: false };
    return this.spell;
  }
}
