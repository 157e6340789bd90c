import { describe, expect, test } from 'vitest';
import { sessionOverLink } from '../support/networks.ts';
import { linkOf, simulate } from '../support/simulate.ts';

// Here one packet's time on the line is several times the queue's target.
describe.each(['dualpi2', 'codel', 'fq-codel', 'pie'])('%s', (queue) => {
  test.each([64, 128, 256])('lets one CUBIC flow fill a line of %i kb/s', (rate) => {
    const session = { protocol: 'tcp', params: { variant: 'cubic', packetSize: 1500 } };
    const link = { bandwidth: `${rate}kbps`, delay: '20ms', queue };
    const { summary } = simulate(sessionOverLink(session, link, { duration: '120s', warmup: '30s' }));
    expect(linkOf(summary, 'a', 'b').utilization).toBeGreaterThan(0.9);
    expect(summary.receivers[0].lossRate).toBeLessThan(0.2);
  });
});
