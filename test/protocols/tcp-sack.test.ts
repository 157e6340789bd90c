import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Ecn } from '../../core/packet.ts';
import { NONE, Scoreboard } from '../../transport/tcp/recovery/scoreboard.ts';
import { tcpHeader } from '../../protocols/datagrams/tcp-header.ts';
import { TcpFlag } from '../../transport/tcp/tcp-segment.ts';
import { tcp } from '../../protocols/tcp/tcp.ts';
import { connect, once, pass } from '../support/tcp-path.ts';

// The path takes 100 ms. With a first window of 10, segments 11 to 30 are round 2, and 31 to 70 round 3.
const SACK = { sack: true, initialWindow: 10, minTimeout: '200ms' };
const bytesOf = (segments) => 960 * segments;
const repairs = ({ sent }) => sent.filter(({ again }) => again).map(({ tag, at }) => [tag, +at.toFixed(3)]);
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);

describe("the receiver's blocks", () => {
  // RFC 2018, section 7, counts from 5,000 in segments of 500 bytes.
  function answers(...starts) {
    const acks = [];
    const sendToSender = (size, header) => acks.push({ size, ...tcpHeader({ size, ...header }, 540) });
    const host = { timer() {}, markDuplicate() {}, sendToSender };
    const receiver = tcp.receiver(host, tcp.params.parse({ sack: true, packetSize: 540 }));
    receiver.onControl({ flowKey: 0, tag: 0, flags: TcpFlag.syn });
    acks.length = 0;
    for (const start of starts)
      receiver.onData({ flowKey: 0, group: 1, tag: start / 500 - 9, stamp: 0, size: 540, flags: 0, ecn: 0 });
    return acks.map(({ acknowledgement, blocks }) => [acknowledgement, ...blocks.flat()].map((edge) => edge + 4999));
  }

  test('are those of RFC 2018, section 7, case 3', () => {
    expect(answers(5000, 6000, 7000, 8000, 6500, 5500)).toEqual([
      [5500],
      [5500, 6000, 6500],
      [5500, 7000, 7500, 6000, 6500],
      [5500, 8000, 8500, 7000, 7500, 6000, 6500],
      [5500, 6000, 7500, 8000, 8500],
      [7500, 8000, 8500],
    ]);
  });

  test('begin with a duplicate (RFC 2883, section 4.1.2)', () => {
    expect(answers(5000, 5500, 6500, 5000).at(-1)).toEqual([6000, 5000, 5500, 6500, 7000]);
  });
});

describe('the scoreboard', () => {
  const step = fc.tuple(
    fc.constantFrom('send', 'send', 'lose', 'repeat', 'restore', 'block', 'ack'),
    fc.nat(),
    fc.nat(),
  );

  test('agrees with a plain list, whatever happens', () => {
    fc.assert(
      fc.property(fc.array(step, { maxLength: 200, size: 'max' }), (steps) => {
        // It starts where the ring's 32-bit index wraps.
        let [oldest, next, flight, lost] = [2 ** 32 - 20, 2 ** 32 - 20, [], []];
        const delivered = new Set();
        const board = new Scoreboard(oldest);
        const deliver = (from, to) => range(from, to - 1).forEach((number) => delivered.add(number));
        const send = (number) => board.noteSent(number, flight.push(number));
        for (const [action, a, b] of steps) {
          const from = oldest + (a % (next - oldest));
          if (action === 'send') for (let count = 0; count <= a % 9; count++) send(next++);
          else if (action === 'lose' && flight.length > 0) {
            lost.push(flight.shift());
            board.markLost(board.longestInFlight);
          } else if (action === 'restore' && a % 4 === 0) {
            flight.unshift(...lost.splice(0).sort((one, other) => board.orderOf(one) - board.orderOf(other)));
            board.restoreLost();
          } else if (action === 'repeat' && lost.length > 0) send(lost.shift());
          else if (action === 'block' && next > oldest) {
            const to = Math.min(next, from + 1 + (b % 6));
            deliver(from, to);
            board.acknowledgeBlock(from, to);
          } else if (action === 'ack' && next > oldest) {
            deliver(oldest, from);
            board.acknowledgeUpTo((oldest = from));
          }
          [flight, lost] = [flight, lost].map((list) => list.filter((number) => !delivered.has(number)));
          lost.sort((one, other) => one - other);
          const sacked = [...delivered].filter((number) => number >= oldest).length;
          const shown = [board.inFlight, board.sacked, board.firstLost, board.longestInFlight];
          expect(shown.join()).toBe([flight.length, sacked, lost[0] ?? NONE, flight[0] ?? NONE].join());
        }
        expect(board.delivered).toBe(delivered.size);
      }),
      { numRuns: 40 },
    );
  });

  test('looks at as many segments for each ACK in a window of 10,000 as in one of 100', () => {
    function looksForEachAck(window) {
      const board = new Scoreboard(1);
      for (const number of range(1, window)) board.noteSent(number, 0);
      let looks = 0;
      board.rowOf = (number) => ++looks && Scoreboard.prototype.rowOf.call(board, number);
      // The first is lost, so each ACK reports all that came after it.
      for (const to of range(3, window + 1)) board.acknowledgeBlock(2, to);
      board.acknowledgeUpTo(window + 1);
      return looks / window;
    }
    expect(looksForEachAck(100)).toBeGreaterThan(1);
    expect(looksForEachAck(10_000)).toBeLessThan(1.05 * looksForEachAck(100));
  });
});

describe('recovery (RFC 6675 and RFC 8985)', () => {
  test.each(['reno', 'newreno', 'cubic', 'dctcp'])('%s repairs four losses in one round trip', (variant) => {
    const run = connect({ ...SACK, variant }, once('drop', 31, 35, 40, 45), 2);
    expect(repairs(run)).toEqual([31, 35, 40, 45].map((tag) => [tag, 0.4]));
    expect(run.figures).toMatchObject({ fastRetransmits: 1, timeouts: 0 });
  });

  test('Tahoe still starts from one segment, but repeats only what was lost', () => {
    const run = connect({ ...SACK, variant: 'tahoe' }, once('drop', 31, 35), 2);
    expect(repairs(run).map(([tag]) => tag)).toEqual([31, 35]);
    expect(run.figures).toMatchObject({ fastRetransmits: 1, timeouts: 0 });
  });

  test('a lost retransmission is sent again a round trip later, without a timeout', () => {
    const run = connect({ ...SACK, maxWindow: 999 }, ({ tag, at }) => (tag === 31 && at < 0.45 ? 'drop' : 'pass'), 1);
    expect(repairs(run)).toEqual([
      [31, 0.4],
      [31, 0.5],
    ]);
    expect(run.figures).toMatchObject({ fastRetransmits: 1, timeouts: 0 });
  });

  test('with fewer than three segments behind a loss, it waits a quarter of a round trip', () => {
    expect(repairs(connect({ ...SACK, size: bytesOf(10) }, once('drop', 9), 2))).toEqual([[9, 0.225]]);
  });

  test('a lost tail is probed after two round trips, and repaired without a timeout', () => {
    const run = connect({ ...SACK, minTimeout: '1s', size: bytesOf(10) }, once('drop', 8, 9, 10), 3);
    expect(repairs(run)).toEqual([
      [10, 0.402],
      [8, 0.502],
      [9, 0.602],
    ]);
    expect(run.figures).toMatchObject({ timeouts: 0, transfers: 1 });
  });

  test('a probe that repairs a loss cuts the window, and one that replaces a lost ACK does not', () => {
    const params = { ...SACK, size: bytesOf(10) };
    expect(connect(params, once('drop', 10), 2).figures).toMatchObject({ retransmissions: 1, fastRetransmits: 1 });
    const ackFate = ({ tag, at }) => (tag === 11 && at < 0.2 ? 'drop' : 'pass');
    expect(connect(params, pass, 2, { ackFate }).figures).toMatchObject({ retransmissions: 1, fastRetransmits: 0 });
  });

  test('the cut is spread over the round trip: one segment for every two that arrive (RFC 6937)', () => {
    const { inRound } = connect({ ...SACK, initialWindow: 40, maxWindow: 999 }, once('drop', 1), 1);
    // Two went by limited transmit, so 38 are in flight when the loss is found.
    expect([1, 2].map(inRound)).toEqual([40, expect.toBeOneOf([19, 20])]);
  });

  test.each(['newreno', 'cubic', 'bbr'])('%s takes back a timeout that only a stall caused (RFC 3522)', (variant) => {
    const delay = ({ at }) => (at > 0.95 && at < 1.06 ? 2 : 0.05);
    const { figures, sent, duplicates } = connect({ ...SACK, variant }, pass, 4, { delay });
    expect(figures.timeouts).toBeGreaterThan(0);
    // One copy for each timeout, and the probe.
    expect(duplicates).toBe(figures.timeouts + 1);
    expect(sent.filter(({ at }) => at >= 3.2 && at < 3.5).length).toBeGreaterThan(0.9 * 3 * 64);
  });

  test('while its repairs keep being lost, it sends no more than arrives, as Linux does', () => {
    // Segment 1 never arrives, and of the first window only the last four do.
    const fate = ({ tag, at }) => (tag === 1 || (tag > 1 && tag <= 36 && at < 0.15) ? 'drop' : 'pass');
    const { inRound } = connect({ variant: 'cubic', initialWindow: 40, maxWindow: 999 }, fate, 0.5);
    expect(inRound(2)).toBeLessThanOrEqual(4);
    expect(inRound(3)).toBeLessThanOrEqual(inRound(2));
  });

  test.each([true, false])('DCTCP halves its window for a loss that follows a mark, with sack %s', (sack) => {
    // By then the share of marks has faded, so the mark alone cuts next to nothing from the window of 64.
    const flightAfter = (verdict) => {
      const fate = ({ tag, again }) => (again ? 'pass' : ({ 4000: 'mark', 4010: verdict }[tag] ?? 'pass'));
      const { sent, inRound } = connect({ variant: 'dctcp', sack }, fate, 8);
      return inRound(Math.round(10 * sent.find(({ tag }) => tag === 4000).at) + 4);
    };
    expect(flightAfter('pass')).toBeGreaterThan(60);
    expect(Math.abs(flightAfter('drop') - 33)).toBeLessThan(4);
  });

  test('a lost SYN goes again after 1 s, and slow start then begins from one segment', () => {
    const { inRound } = connect(SACK, once('drop', 0), 2);
    expect([10, 11, 12, 13, 14].map(inRound)).toEqual([1, 1, 2, 4, 8]);
  });

  test('whatever is lost or marked either way, every variant delivers each byte once and keeps to the window', () => {
    const params = fc.record({
      variant: fc.constantFrom('tahoe', 'reno', 'newreno', 'cubic', 'bbr', 'dctcp'),
      sack: fc.boolean(),
      delayedAck: fc.boolean(),
      initialWindow: fc.integer({ min: 1, max: 20 }),
      maxWindow: fc.integer({ min: 1, max: 40 }),
      size: fc.integer({ min: 1, max: 100_000 }),
    });
    const fates = fc.array(fc.constantFrom('pass', 'pass', 'pass', 'drop', 'mark'), { maxLength: 120, size: 'max' });
    fc.assert(
      fc.property(params, fates, fates, (drawn, forward, back) => {
        const given = { ...drawn, ecn: true, sack: drawn.sack || drawn.variant === 'bbr' };
        const [fate, ackFate] = [forward, back].map((list) => list.values()).map((each) => () => each.next().value);
        const { figures, bytesRead, sent, acks } = connect(given, fate, 10_000, { ackFate });
        expect(figures).toMatchObject({ transfers: 1, unfinishedTransfers: 0 });
        expect(bytesRead).toBe(given.size);
        const expectedBy = (time) => acks.findLast(({ at }) => at < time)?.tag ?? 0;
        expect(sent.filter(({ tag, at }) => tag >= expectedBy(at) + given.maxWindow)).toEqual([]);
      }),
      { numRuns: 300 },
    );
  });
});

describe('delayed ACKs (RFC 5681, section 4.2)', () => {
  const acked = (params, fate = pass) =>
    connect({ ...SACK, delayedAck: true, ...params }, fate, 0.195)
      .acks.slice(1)
      .map(({ tag, at }) => (at > 0.151 ? `${tag} at ${at}` : tag));

  test('every second segment is acknowledged, and a lone one after 40 ms', () => {
    expect(acked({ initialWindow: 5 })).toEqual([3, 5, '6 at 0.19']);
  });

  test('those beyond a gap, and the last of a transfer, are acknowledged at once', () => {
    expect(acked({ initialWindow: 6 }, once('drop', 3))).toEqual([3, 3, 3, 3]);
    expect(acked({ size: bytesOf(3) })).toEqual([3, 4]);
  });

  test("DCTCP's ACKs tell exactly which segments were marked (RFC 8257, section 3.2)", () => {
    const { acks, sent } = connect({ variant: 'dctcp', delayedAck: true }, once('mark', 2, 3, 4, 5, 9), 0.195);
    const echoed = ({ tag }) => acks.find((ack) => ack.tag > tag).flags & TcpFlag.ecnEcho;
    expect(sent.slice(1).filter(echoed)).toEqual(sent.filter(({ ecn }) => ecn === Ecn.congested));
    expect(acks.length - 1).toBeLessThan(10);
  });
});
