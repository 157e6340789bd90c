import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/cli.ts';
import { exec, rowOf, twoHosts } from '../support/exec.ts';
import { needProgram } from '../support/programs.ts';

test("two browsers' video call connects with no STUN server and no permission", async (context) => {
  const peer = `${process.execPath} ${join(ROOT, 'test/support/webrtc-peer.js')} ${needProgram(context, 'chromium')}`;
  const { status, stdout, stderr, summary, folder } = await exec(twoHosts(), [
    `server=${peer} call`,
    `laptop=${peer} answer`,
  ]);
  expect(status, stderr).toBe(0);
  const { state, packets } = JSON.parse(stdout);
  expect(state).toBe('connected');
  expect(rowOf(summary, 'server', 'laptop').packets).toBeGreaterThanOrEqual(packets);
  // Such a page's address is hidden behind a name, which the other end asks for by multicast DNS.
  expect(readFileSync(join(folder, 'offer.json'), 'utf8')).toMatch(/\.local \d+ typ host/);
});
