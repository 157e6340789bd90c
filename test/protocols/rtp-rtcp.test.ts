import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Ecn } from '../../core/packet.ts';
import { MILLISECOND, SECOND } from '../../core/time.ts';
import { reportInterval, roundTripTime, senderInfo, shortStampOf } from '../../transport/rtp/rtcp-timing.ts';
import { readRtcp, rtcpPacket, rtcpSize } from '../../transport/rtp/rtcp.ts';
import { RtpReception } from '../../transport/rtp/rtp-reception.ts';
import { fromRtpTicks, rtpTimestamp } from '../../transport/rtp/rtp.ts';

const packet = (sequence, more) => ({ source: 1, group: 1, sequence, sentAt: 0, ecn: Ecn.notCapable, ...more });
const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);

function hear(sequences, reception = new RtpReception()) {
  for (const sequence of sequences) reception.receive(0, packet(sequence));
  return reception;
}

describe('sequence numbers', () => {
  test('a wrap of the 16 bits goes into the upper half of the highest number, and is no loss', () => {
    const block = hear(range(65_530, 65_540)).takeReportBlock(0);
    expect(block).toMatchObject({ highestSequence: 0x1_0003, cumulativeLost: 0, fractionLost: 0 });
  });

  test('the cumulative loss is the sum of the gaps, wherever the numbers start and however often they wrap', () => {
    const gaps = fc.array(fc.nat(2998), { maxLength: 200, size: 'max' });
    fc.assert(
      fc.property(fc.nat(200_000), gaps, (first, lost) => {
        let sequence = first;
        const block = hear([first, ...lost.map((gap) => (sequence += gap + 1))]).takeReportBlock(0);
        expect(block.cumulativeLost).toBe(lost.reduce((sum, gap) => sum + gap, 0));
      }),
    );
  });

  test('a late packet fills its gap, and duplicates make the loss negative', () => {
    expect(hear([65_534, 65_536, 65_535]).takeReportBlock(0).cumulativeLost).toBe(0);
    expect(hear([1, 2, 2, 3]).takeReportBlock(0)).toMatchObject({ cumulativeLost: -1, fractionLost: 0 });
  });

  test('a jump of 3,000 or more is ignored alone, and restarts the count once the next packet confirms it', () => {
    expect(hear([1, 2, 9000, 3]).takeReportBlock(0)).toMatchObject({ highestSequence: 3, cumulativeLost: 0 });
    expect(hear([1, 3, 9000, 9001]).takeReportBlock(0)).toMatchObject({ highestSequence: 9001, cumulativeLost: 0 });
  });
});

test('the fraction lost is in 256ths, rounded down, and covers only the time since the last report', () => {
  const reception = hear(range(0, 100).filter((sequence) => sequence !== 50));
  expect(reception.takeReportBlock(0).fractionLost).toBe(2);
  expect(hear(range(106, 200), reception).takeReportBlock(0)).toMatchObject({ fractionLost: 15, cumulativeLost: 7 });
  expect(reception.takeReportBlock(0).fractionLost).toBe(0);
});

test('jitter moves a sixteenth of the way to each change in transit time', () => {
  const reception = new RtpReception();
  const jitters = [1000, 1100, 1200, 1000, 1000].map((transit, sequence) => {
    const sentAt = sequence * SECOND;
    reception.receive(sentAt + fromRtpTicks(transit + 0.5), packet(sequence, { sentAt }));
    return reception.takeReportBlock(0).jitter;
  });
  expect(jitters).toEqual([0, 6.25, 12.109375, 23.8525391, 22.3617554].map(Math.floor));
});

test('the wrap of the timestamp, after 13 hours, is no jitter', () => {
  const reception = new RtpReception();
  for (const second of range(47_715, 47_730)) {
    reception.receive((second + 2) * SECOND, packet(second, { sentAt: second * SECOND }));
  }
  expect(rtpTimestamp(47_722 * SECOND)).toBe(47_722 * 90_000 - 2 ** 32);
  expect(reception.takeReportBlock(0).jitter).toBe(0);
});

describe('the round-trip time', () => {
  test('is the arrival less the echoed stamp and the time held', () => {
    const lastSenderReport = shortStampOf(senderInfo(0, 0, 0)) + 655_360;
    expect(roundTripTime(10.5 * SECOND, { lastSenderReport, delaySinceSenderReport: 24_576 })).toBe(0.125 * SECOND);
  });

  test.each([0, 33_151.99])('comes back through a sender report sent at %s s and a receiver report', (seconds) => {
    const sent = Math.round(seconds * SECOND);
    const reception = hear([0]);
    reception.noteSenderReport(sent + 30 * MILLISECOND, senderInfo(sent, 0, 0));
    const block = reception.takeReportBlock(sent + 730 * MILLISECOND);
    expect(roundTripTime(sent + 750 * MILLISECOND, block) / SECOND).toBeCloseTo(0.05, 4);
  });

  test('is unknown before any sender report', () => {
    expect(roundTripTime(SECOND, hear([0]).takeReportBlock(0))).toBeUndefined();
  });
});

describe('the report interval', () => {
  const session = { members: 2, senders: 1, sessionRate: 1e6, reportSize: 100, isSender: false, isFirst: false };
  const seconds = (changes, draw = 0.5) =>
    reportInterval({ ...session, ...changes }, { between: (low, high) => low + draw * (high - low) }) / SECOND;

  test('is 5 s in a small session, half of that at first, and spread from 0.5 to 1.5 times', () => {
    expect([seconds({}), seconds({ isFirst: true }), seconds({}, 0), seconds({}, 1)]).toEqual([5, 2.5, 2.5, 7.5]);
  });

  test('gives the receivers of a large session three quarters of 5% of its rate', () => {
    expect(seconds({ members: 1501 })).toBe((1500 * 800) / 37_500);
    expect(seconds({ members: 1501, isSender: true })).toBe(5);
  });

  test('treats everyone alike once more than a quarter send', () => {
    expect(seconds({ members: 1000, senders: 500 })).toBe((1000 * 800) / 50_000);
  });
});

test('the ECN count of marks wraps at 16 bits', () => {
  const reception = new RtpReception();
  const receive = (from, to, ecn) => range(from, to).forEach((at) => reception.receive(0, packet(at, { ecn })));
  receive(0, 65_530, Ecn.congested);
  receive(65_530, 65_570, Ecn.congested);
  receive(65_573, 66_033, Ecn.capable);
  const later = reception.ecnFeedback();
  expect(later).toMatchObject({ congested: 34, ect0: 460, lost: 3, duplicates: 0 });
});

test('the ECN count of losses runs on through an outage that restarts the sequence numbers', () => {
  const reception = hear([0, 1, 5, 6]);
  const earlier = reception.ecnFeedback();
  const later = hear(range(4000, 4010), reception).ecnFeedback();
  expect([earlier.lost, later.lost]).toEqual([3, 3]);
});

describe('a compound packet', () => {
  test('has the size of its parts on the wire', () => {
    const reception = hear([0]);
    const blocks = [reception.takeReportBlock(0)];
    expect(rtcpSize({ ssrc: 1, blocks })).toBe(20 + 8 + 32 + 28);
    expect(rtcpSize({ ssrc: 1, blocks, ecn: reception.ecnFeedback() })).toBe(88 + 32);
    expect(rtcpSize({ ssrc: 1, sender: senderInfo(0, 0, 0) })).toBe(20 + 8 + 28 + 28);
    expect(rtcpSize({ ssrc: 1, app: { name: 'TEST', fields: { one: 1, list: [2, 3] } } })).toBe(64 + 12 + 16);
  });

  test('is read back from its packet, and other packets hold none', () => {
    expect(readRtcp(rtcpPacket({ ssrc: 7 })[1])).toEqual({ ssrc: 7 });
    expect(readRtcp({ body: undefined })).toBeUndefined();
  });

  test('refuses what would not fit the wire', () => {
    expect(() => rtcpPacket({ ssrc: 1, app: { name: 'TEST', fields: { time: 0.5 } } })).toThrow('32 bits');
    expect(() => rtcpPacket({ ssrc: 1, app: { name: 'LONGER', fields: {} } })).toThrow('4 ASCII');
    expect(() => rtcpPacket({ ssrc: 1, blocks: range(0, 32) })).toThrow('at most 31');
  });
});
