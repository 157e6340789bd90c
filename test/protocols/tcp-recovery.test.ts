import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { tcpHeader } from '../../protocols/datagrams/tcp-header.ts';
import { TcpFlag } from '../../transport/tcp/tcp-segment.ts';
import { connect, once } from '../support/tcp-path.ts';

const gaps = (packets) => packets.slice(1).map(({ at }, index) => Math.round(10 * (at - packets[index].at)) / 10);

describe('without loss', () => {
  test("after the handshake the window doubles each round trip, up to the receiver's", () => {
    const { inRound } = connect({ maxWindow: 20 }, () => 'pass', 1);
    expect([0, 1, 2, 3, 4, 5, 6].map(inRound)).toEqual([1, 2, 4, 8, 16, 20, 20]);
  });

  test('the round trip is measured', () => {
    expect(connect({}, () => 'pass', 1).figures.meanRoundTrip).toBeCloseTo(0.1, 9);
  });
});

// The cases of Fall and Floyd's comparison of Tahoe, Reno and SACK TCP. Segments 15 to 30 are one window.
describe('losses in one window', () => {
  test.each(['tahoe', 'reno', 'newreno'])('%s repairs one without a timeout', (variant) => {
    const { figures } = connect({ variant }, once('drop', 15), 3);
    expect(figures).toMatchObject({ fastRetransmits: 1, timeouts: 0, retransmissions: 1 });
  });

  test('Tahoe then starts from one segment, and Reno from half the window', () => {
    const rounds = (variant) => [6, 7, 8].map(connect({ variant }, once('drop', 15), 3).inRound);
    expect(rounds('tahoe')).toEqual([2, 4, 8]);
    expect(rounds('reno')).toEqual([8, 9, 10]);
  });

  test('three cost Reno a timeout, and Tahoe none', () => {
    expect(connect({ variant: 'reno' }, once('drop', 15, 20, 25), 3).figures.timeouts).toBe(1);
    expect(connect({ variant: 'tahoe' }, once('drop', 15, 20, 25), 3).figures.timeouts).toBe(0);
  });

  test('NewReno repairs three in three round trips, and halves once', () => {
    const { figures, sent, duplicates } = connect({ variant: 'newreno' }, once('drop', 15, 20, 25), 3);
    const repairs = sent.filter(({ again }) => again);
    expect(repairs.map(({ tag }) => tag)).toEqual([15, 20, 25]);
    expect(gaps(repairs)).toEqual([0.1, 0.1]);
    expect(figures).toMatchObject({ fastRetransmits: 1, timeouts: 0 });
    expect(duplicates).toBe(0);
  });

  test('whatever is lost, the transfer goes on and each segment counts once', () => {
    const losses = fc.uniqueArray(fc.integer({ min: 0, max: 60 }), { maxLength: 25 });
    fc.assert(
      fc.property(fc.constantFrom('tahoe', 'reno', 'newreno'), losses, (variant, lost) => {
        const drop = once('drop', ...lost);
        const { acks, duplicates } = connect(
          { variant, maxWindow: 12 },
          (packet) => (packet.tag > 80 ? 'drop' : drop(packet)),
          400,
        );
        expect(acks.at(-1).tag).toBe(81);
        expect(acks.filter(({ flags }) => !(flags & TcpFlag.syn)).length - duplicates).toBe(80);
      }),
      { numRuns: 60 },
    );
  });
});

describe('timeouts (RFC 6298)', () => {
  test('they start at 1 s and double, up to 60 s', () => {
    const { sent } = connect({}, ({ tag }) => (tag >= 1 ? 'drop' : 'pass'), 200);
    expect(gaps(sent.filter(({ tag }) => tag === 1))).toEqual([1, 2, 4, 8, 16, 32, 60, 60]);
  });

  test('below the minimum, the first sample gives three round trips', () => {
    const { sent } = connect({ minTimeout: '10ms' }, ({ tag }) => (tag >= 1 ? 'drop' : 'pass'), 1.1);
    expect(gaps(sent.filter(({ tag }) => tag === 1))).toEqual([0.3, 0.6]);
  });

  test('a lost SYN goes again after 3 s, and the first window is one segment', () => {
    const { inRound } = connect({}, once('drop', 0), 4);
    expect([30, 31, 32].map(inRound)).toEqual([1, 1, 2]);
  });

  test("the least can be ns-2's 0.2 s", () => {
    const { sent } = connect({ minTimeout: '0.2s', maxWindow: 1 }, ({ tag }) => (tag >= 30 ? 'drop' : 'pass'), 4.5);
    expect(gaps(sent.filter(({ tag }) => tag === 30))).toEqual([0.2, 0.4, 0.8]);
  });

  test.each(['tahoe', 'reno', 'newreno'])(
    'however often a segment times out, %s halves its threshold once (RFC 5681, section 3.1)',
    (variant) => {
      const { sent, inRound, figures } = connect({ variant }, ({ at }) => (at > 0.95 && at < 7 ? 'drop' : 'pass'), 10);
      const resumed = Math.round(10 * sent.find(({ at }) => at >= 7).at);
      expect(figures.timeouts).toBe(3);
      // The window was 64.
      expect([0, 1, 2, 3, 4, 5].map((round) => inRound(resumed + round))).toEqual([1, 2, 4, 8, 16, 32]);
      expect(inRound(resumed + 7)).toBeLessThanOrEqual(34);
    },
  );
});

describe('ECN (RFC 3168)', () => {
  test('marks in one window halve it once, and nothing is sent again', () => {
    const { figures, sent, acks, inRound } = connect({ ecn: true }, once('mark', 15, 20, 25), 1);
    expect(figures).toMatchObject({ ecnReductions: 1, retransmissions: 0 });
    expect(inRound(5)).toBe(8);
    expect(
      sent
        .slice(1)
        .filter(({ flags }) => flags & TcpFlag.windowReduced)
        .map(({ tag }) => tag),
    ).toEqual([31]);
    const echoes = acks.slice(1).filter(({ flags }) => flags & TcpFlag.ecnEcho);
    expect([echoes[0].tag, echoes.at(-1).tag]).toEqual([16, 31]);
  });

  test('a mark and a loss in one window halve it once', () => {
    const fate = (packet) => (packet.tag === 15 ? 'mark' : once('drop', 20)(packet));
    const { figures, inRound } = connect({ ecn: true }, fate, 1);
    expect(figures).toMatchObject({ retransmissions: 1, timeouts: 0 });
    expect(inRound(7)).toBeGreaterThanOrEqual(8);
  });

  test('marks at a window of one segment make it wait for its timer', () => {
    const { sent } = connect({ ecn: true }, ({ tag }) => (tag > 0 ? 'mark' : 'pass'), 20);
    expect(gaps(sent).at(-1)).toBeGreaterThan(1);
  });

  test('only a flow that asks for it is capable, and DCTCP sends ECT(1)', () => {
    const codepoint = (params) => connect(params, () => 'pass', 0.2).sent.at(-1).ecn;
    const flows = [{}, { ecn: true }, { variant: 'cubic' }, { variant: 'dctcp' }];
    expect(flows.map(codepoint)).toEqual([0b00, 0b10, 0b00, 0b01]);
  });
});

test('on the wire, the SYN takes one sequence number and each segment its payload', () => {
  const { syn, ack } = TcpFlag;
  expect(tcpHeader({ tag: 0, flags: syn }, 1000)).toMatchObject({ sequence: 0, acknowledgement: 0 });
  expect(tcpHeader({ tag: 1, flags: syn | ack }, 1000)).toMatchObject({ sequence: 0, acknowledgement: 1 });
  expect(tcpHeader({ group: 1, tag: 3, stamp: 0, flags: ack }, 1000)).toMatchObject({
    sequence: 1921,
    acknowledgement: 1,
  });
  expect(tcpHeader({ tag: 4, flags: ack }, 1000)).toMatchObject({ sequence: 1, acknowledgement: 2881 });
});
