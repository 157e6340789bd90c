import { readNumber, type Reading, readProbability, readRate, readTime } from '../../core/units.ts';
import { LIMITS } from '../limits.ts';
import { type Attribute, type Attributes, withoutPunctuation } from './attributes.ts';
import { describedSpeed } from './link-speed.ts';
import { plainText, quote } from './plain-text.ts';
import type { Remarks } from './remarks.ts';

/** One thing that attributes may state. */
interface Quantity {
  /** Plain names, best first. Each has the unit of a bare number, if the tool that uses the name fixes one. */
  readonly names: Readonly<Record<string, string | undefined>>;
  read(text: string): Reading;
  readonly least: number;
  readonly most: number;
  /** Says that values which could not be read are ignored. */
  readonly complaint: string;
}

const KILOMETRES: Readonly<Record<string, number>> = {
  km: 1,
  kilometre: 1,
  kilometer: 1,
  m: 1e-3,
  metre: 1e-3,
  meter: 1e-3,
  mi: 1.609344,
  mile: 1.609344,
};

function readDistance(text: string): Reading {
  const [, number = '', unit = ''] = /^(.*\d\.?) ?([a-z]+?)s?$/.exec(text.slice(0, 100).toLowerCase()) ?? [];
  const reading = readNumber(number);
  if ('problem' in reading || !Object.hasOwn(KILOMETRES, unit)) return { problem: 'not a distance' };
  return { value: reading.value * KILOMETRES[unit] };
}

function readSpeed(text: string): Reading {
  const described = /[x×*]/i.test(text) ? describedSpeed(text) : undefined;
  return described ? { value: described.each * described.circuits } : readRate(text);
}

const unitless = (...names: string[]): Quantity['names'] => Object.fromEntries(names.map((name) => [name, undefined]));

const rate = (names: Quantity['names']): Quantity => ({
  names,
  read: readSpeed,
  least: 1,
  most: LIMITS.bandwidth,
  complaint: 'speeds that are not a rate with its unit, such as "100Mbps", are ignored',
});

const time = (names: Quantity['names'], plural: string): Quantity => ({
  names,
  read: readTime,
  least: 0,
  most: LIMITS.delay,
  complaint: `${plural} that are not a time with its unit, such as "5ms", are ignored`,
});

// Bare numbers: `bw`, `loss` and `max_queue_size` are Mininet's, `packet_loss` is Shadow's, `dist` is TopoHub's, and
// `LinkSpeedRaw` is the Topology Zoo's.
export const SPEED = rate({
  speedraw: 'bps',
  ...unitless('speed', 'bandwidth', 'capacity', 'datarate', 'rate'),
  bw: 'Mbps',
});
export const HOST_UP = rate(unitless('hostbandwidthup'));
export const HOST_DOWN = rate(unitless('hostbandwidthdown'));
export const DELAY = time(unitless('delay', 'latency', 'propagationdelay'), 'delays');
export const JITTER = time(unitless('jitter'), 'jitters');
export const DISTANCE: Quantity = {
  names: { distance: 'km', dist: 'km', length: undefined },
  read: readDistance,
  least: 0,
  most: 1e8,
  complaint: 'distances that are not a length with its unit, such as "80km", are ignored',
};
export const LOSS: Quantity = {
  names: { packetloss: '', lossrate: '', lossprobability: '', loss: '%' },
  read: (text) => readProbability(text.replace(/(pct|percentage)$/i, '%').replace(/(fraction|ratio)$/i, '')),
  least: 0,
  most: 1,
  complaint: 'losses that are not a probability, such as "0.5%", are ignored',
};
/** A `buffer` is as often in bytes as in packets, so it needs its unit. */
export const QUEUE: Quantity = {
  names: {
    maxqueuesize: '',
    queuesize: '',
    queuelimit: '',
    queuelength: '',
    queue: '',
    ...unitless('buffersize', 'buffer'),
  },
  read: (text) => (/^\d+(\.0*)?\D*$/.test(text) ? readNumber(text, 'packets') : { problem: 'not whole' }),
  least: 0,
  most: LIMITS.queuedPackets,
  complaint: 'queue sizes that are not a number of packets, such as "100 packets", are ignored',
};

/** `weight` is what NetworkX and most graph libraries find shortest paths by. */
export const COST: Quantity = {
  names: { cost: '', ospfcost: '', igpcost: '', metric: '', igpmetric: '', igpweight: '', weight: '' },
  read: (text) => readNumber(text),
  least: LIMITS.cost.least,
  most: LIMITS.cost.most,
  complaint: 'costs that are not a number from 0.001 to a billion are ignored',
};

interface Element {
  readonly line: number;
  readonly attributes: Attributes;
}

/** Endings that would pass for units, as in `delay_min` and `queue2`. */
const NO_UNIT = /^(\d|min$|[dh]$)/i;

/** An attribute that states the quantity. */
interface Statement extends Attribute {
  /** Which of the quantity's names it has. */
  readonly stem: string;
  /** From its name (`delay_ms`), or from an attribute of its element or of the graph (`delay_unit`). */
  readonly unit: string | undefined;
}

/** Best first. */
function statementsOf(quantity: Quantity, attributes: Attributes, graph: Attributes): Statement[] {
  const statements: Statement[] = [];
  for (const stem of Object.keys(quantity.names)) {
    for (const [key, attribute] of attributes.all) {
      const start = key.startsWith('link') || key.startsWith('edge') ? 4 : 0;
      if (!key.startsWith(stem, start)) continue;
      // The file's own spelling tells bits from bytes.
      const suffix = withoutPunctuation(attribute.name)
        .slice(start + stem.length)
        .replace(/^in(?=.)/i, '');
      if (suffix !== '' && (NO_UNIT.test(suffix) || 'problem' in quantity.read(`1${suffix}`))) continue;
      attributes.take(key);
      const unitNames = [key, stem, ...(quantity === DISTANCE ? ['distance'] : [])].flatMap((name) => [
        `${name}unit`,
        `${name}units`,
      ]);
      statements.push({
        ...attribute,
        stem,
        unit: suffix || (attributes.take(...unitNames) ?? graph.take(...unitNames)),
      });
    }
  }
  return statements;
}

/** The quantity of each element that states it, in base units. */
export function readEach(
  quantity: Quantity,
  elements: readonly Element[],
  graph: Attributes,
  remarks: Remarks,
): (number | undefined)[] {
  const unreadable: string[] = [];
  const assumed: string[] = [];
  const values = elements.map(({ attributes, line }) => {
    const statements = statementsOf(quantity, attributes, graph);
    for (const { name, value, stem, unit: stated } of statements) {
      const isBare = /\d\.?$/.test(value) && !/[x×*]/i.test(value);
      const unit = isBare ? (stated ?? quantity.names[stem]) : '';
      if (unit === undefined && Number(value) !== 0) continue;
      const reading = quantity.read(value + (unit ?? ''));
      if ('problem' in reading || reading.value < quantity.least || reading.value > quantity.most) continue;
      if (unit && stated === undefined && stem !== 'speedraw') assumed.push(`${quote(name)} in ${unit}`);
      return reading.value;
    }
    const [first] = statements;
    if (first) unreadable.push(`${plainText(first.name, 60)} ${quote(first.value)} on line ${line}`);
    return undefined;
  });
  remarks.warnOf(unreadable, quantity.complaint);
  remarks.warnOf(assumed, 'numbers without a unit are read in the one that is usual for their name');
  return values;
}
