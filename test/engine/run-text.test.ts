import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { runText } from '../../engine/run-text.ts';
import { oneProcessSummary, scenarioFile, scratchFolder } from '../support/cli.ts';
import { outsideRun } from '../support/simulate.ts';

const TEXT = `duration: 10s
hosts: [server, client]
links: [{ from: server, to: client, delay: 10ms, loss: 1%, trace: drive.csv }]
sessions: [{ protocol: tcp, sender: server, receivers: [client] }]`;
const TRACE = new TextEncoder().encode('time_s,rate_kbps\n0,1500\n2,300\n');
const reading = (bytes) => ({ read: (source) => ({ source, bytes }) });

test("text and a reader of files give the command's summary, on one thread and on two", async () => {
  const folder = scratchFolder();
  scenarioFile(gzipSync(TRACE), 'drive.csv', folder);
  const args = [scenarioFile(TEXT, 'car.yaml', folder), '--seed', '7'];
  const { summary } = runText(TEXT, { source: 'car.yaml', files: reading(TRACE), seed: 7 });
  expect(summary.receivers[0].packets).toBeGreaterThan(0);
  expect(outsideRun(summary)).toEqual(outsideRun(await oneProcessSummary(...args)));
  const spread = await oneProcessSummary(...args, '--workers', '2');
  expect([spread.run.workers, outsideRun(spread)]).toEqual([2, outsideRun(summary)]);
});

test.for([
  [{ source: 'car.yaml' }, /^car\.yaml:3:.*cannot read drive\.csv: no files came with the scenario/],
  [{ files: reading(gzipSync(TRACE)) }, /^drive\.csv: this is compressed with gzip; unpack it/],
  [{ files: reading(TRACE), set: ['protocol=cbr', 'sessions.0.video=true'] }, /has video, which needs ffmpeg/],
])('what only a host could give is refused: %$', ([options, message]) => {
  expect(() => runText(TEXT, options)).toThrow(message);
});
