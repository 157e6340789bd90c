// Membership reports of IGMP: version 3 (RFC 3376, section 4.2), and the older two as its section 7.3.2 reads them.
import { headerLength, read16, read32 } from './datagram.ts';

const Message = { version1Report: 0x12, version2Report: 0x16, version2Leave: 0x17, version3Report: 0x22 } as const;
const Change = { isInclude: 1, isExclude: 2, toInclude: 3, toExclude: 4, allow: 5, block: 6 } as const;
const HEADER_BYTES = 8;

export interface GroupRecord {
  readonly type: number;
  readonly group: number;
  readonly sources: readonly number[];
}

/** The senders that a host wants of a group: all but `sources`, or only those. */
export interface SourceFilter {
  readonly excludes: boolean;
  readonly sources: ReadonlySet<number>;
}

export const NO_SOURCE: SourceFilter = { excludes: false, sources: new Set() };

export const wants = ({ excludes, sources }: SourceFilter, source: number): boolean => excludes !== sources.has(source);

export function readGroupRecords(datagram: Uint8Array): GroupRecord[] {
  const message = datagram.subarray(headerLength(datagram));
  const whole = (type: number): GroupRecord[] => [{ type, group: read32(message, 4), sources: [] }];
  if (message[0] === Message.version1Report || message[0] === Message.version2Report) return whole(Change.isExclude);
  if (message[0] === Message.version2Leave) return whole(Change.toInclude);
  if (message[0] !== Message.version3Report) return [];
  const records: GroupRecord[] = [];
  for (let at = HEADER_BYTES; records.length < read16(message, 6);) {
    const first = at + HEADER_BYTES;
    const length = read16(message, at + 2);
    if (first + 4 * length > message.length) break;
    const sources = Array.from({ length }, (_, index) => read32(message, first + 4 * index));
    records.push({ type: message[at], group: read32(message, at + 4), sources });
    at = first + 4 * (length + message[at + 1]);
  }
  return records;
}

export function applyRecord(filter: SourceFilter, { type, sources }: GroupRecord): SourceFilter {
  if (type === Change.isInclude || type === Change.toInclude) return { excludes: false, sources: new Set(sources) };
  if (type === Change.isExclude || type === Change.toExclude) return { excludes: true, sources: new Set(sources) };
  if (type !== Change.allow && type !== Change.block) return filter;
  const adds = (type === Change.block) === filter.excludes;
  const kept = [...filter.sources].filter((source) => !sources.includes(source));
  return { excludes: filter.excludes, sources: new Set(adds ? [...kept, ...sources] : kept) };
}
