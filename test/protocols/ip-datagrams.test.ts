import { expect, test } from 'vitest';
import { flowHashOf, isDatagram, sumOf, withEcn } from '../../protocols/ip/datagram.ts';
import { fragmentsOf, Reassembler } from '../../protocols/ip/fragments.ts';
import { applyRecord, NO_SOURCE, readGroupRecords, wants } from '../../protocols/ip/igmp.ts';
import { Memberships } from '../../runtime/programs/memberships.ts';

const bytes = (hex) => Buffer.from(hex.replaceAll(' ', ''), 'hex');
const udp = (ports, fragment = '4000') =>
  bytes(`4500 001c 0000 ${fragment} 4011 0000 0a000001 0a000002 ${ports} 0008 0000`);

test('the sum is that of the example in RFC 1071, and an odd byte is the high one', () => {
  expect(sumOf(bytes('0001 f203 f4f5 f6f7'), 0, 8)).toBe(0xddf2);
  expect(sumOf(bytes('0001 f203 f4f5 01'), 0, 7)).toBe(0xe7fa);
});

test('a mark leaves the shared datagram alone, and keeps its copy valid', () => {
  const datagram = udp('0001 0002');
  const marked = withEcn(datagram, 3);
  expect([datagram[1], marked[1], sumOf(marked, 0, 20)]).toEqual([0, 3, 0xffff]);
});

test('ports tell flows apart, but not the fragments of one datagram', () => {
  expect(flowHashOf(udp('0001 0002'))).not.toBe(flowHashOf(udp('0003 0002')));
  expect(flowHashOf(udp('0001 0002', '2000'))).toBe(flowHashOf(udp('abcd ef01', '00b9')));
});

test('what is cut short is no datagram, and no report', () => {
  expect([udp('0001 0002'), udp('0001'), bytes('45')].map(isDatagram)).toEqual([true, false, false]);
  const header = '4500 0000 0000 0000 0102 0000 0a000001 e0000016';
  const report = bytes(`${header} 2200 0000 0000 0002 0500 0001 e8010101 0a000003 0400 0009 e8010102`);
  expect(readGroupRecords(report)).toEqual([{ type: 5, group: 0xe8010101, sources: [0x0a000003] }]);
});

function large(id) {
  const datagram = new Uint8Array(4020).map((_, at) => at * id);
  datagram.set(bytes(`4500 0fb4 000${id} 0000 4011 0000 0a000001 0a000002`));
  return datagram;
}

test('fragments fit together in any order, however often they come and whatever comes between', () => {
  const [[a1, a2, a3], [b1, b2, b3]] = [1, 2].map((id) => fragmentsOf(large(id)));
  // RFC 791: the offset counts blocks of 8 bytes, and 0x2000 says that more follow.
  expect([a1, a2, a3].map((part) => [part.length, Buffer.from(part).readUInt16BE(6)])).toEqual([
    [1500, 0x2000],
    [1500, 0x2000 + 185],
    [1060, 370],
  ]);
  const reassembler = new Reassembler();
  const wholes = [a3, b1, a3, a1, b3, a2, a2, withEcn(b2, 3)].flatMap((part) => reassembler.add(part, 0) ?? []);
  expect(wholes.map((whole) => whole.subarray(20))).toEqual([1, 2].map((id) => large(id).subarray(20)));
  expect(wholes.map((whole) => [whole[1], sumOf(whole, 0, 20)])).toEqual([
    [0, 0xffff],
    [3, 0xffff],
  ]);
});

test('fragments wait 30 s for the rest', () => {
  const [first, second, last] = fragmentsOf(large(1));
  const fitsAfter = (seconds) => {
    const reassembler = new Reassembler();
    for (const part of [first, second]) reassembler.add(part, 0);
    return reassembler.add(last, seconds * 1e9) !== undefined;
  };
  expect([29, 31].map(fitsAfter)).toEqual([true, false]);
});

// RFC 3376, section 5.1: what a host reports for each change of its filter.
test.for([
  ['allows one', [[5, 1]], [true, false]],
  [
    'allows two and blocks one',
    [
      [5, 1, 2],
      [6, 1],
    ],
    [false, true],
  ],
  ['takes all and blocks one', [[4], [6, 2]], [true, false]],
  [
    'blocks one and allows it again',
    [
      [4, 2],
      [5, 2],
    ],
    [true, true],
  ],
  ['takes all and leaves', [[4], [3]], [false, false]],
])('a host that %s', ([, records, wanted]) => {
  const filter = records.reduce((before, [type, ...sources]) => applyRecord(before, { type, sources }), NO_SOURCE);
  expect([1, 2].map((source) => wants(filter, source))).toEqual(wanted);
});

test('any number of groups may come and go, and 1,023 at a time', () => {
  const memberships = new Memberships([{ id: 0, sender: 0, receivers: new Map([[1, 0]]) }]);
  const report = (type, group) => memberships.hear(1, { type, group, sources: [] })?.map((command) => command.type);
  for (let group = 0; group < 3000; group++)
    expect([report(4, group), report(3, group)]).toEqual([['join'], ['leave']]);
  for (let group = 0; group < 1023; group++) report(4, group);
  expect(new Set(Array.from({ length: 1024 }, (_, group) => memberships.groupAt(group))).size).toBe(1024);
  expect(report(4, 1023)).toBeUndefined();
});
