import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { layercast, ROOT, scenarioFile, scratchFolder } from '../support/cli.ts';
import { needProgram } from '../support/programs.ts';

test('runs alike as a plug-in, and carries video whose quality follows the path', async (context) => {
  needProgram(context, 'ffmpeg');
  const folder = scratchFolder();
  const source = JSON.stringify(relative(folder, join(ROOT, 'protocols/strata/strata.ts')));
  const plugin = scenarioFile(
    `import { strata } from ${source};\nexport default { ...strata, name: 'copy' };`,
    'copy.ts',
    folder,
  );
  const file = scenarioFile({
    duration: '12s',
    warmup: '6s',
    hosts: ['source', 'slow', 'fast'],
    links: [
      { from: 'source', to: 'slow', bandwidth: '200kbps', delay: '10ms' },
      { from: 'source', to: 'fast', bandwidth: '2Mbps', delay: '10ms' },
    ],
    sessions: [{ name: 'video', protocol: 'strata', sender: 'source', receivers: ['slow', 'fast'], video: true }],
  });
  const summaryOf = async (out, ...flags) => {
    const { stdout, stderr, status } = await layercast(['run', file, '--json', '--out', join(folder, out), ...flags]);
    expect(status, stderr).toBe(0);
    return JSON.parse(stdout);
  };
  const [own, copy] = [await summaryOf('own'), await summaryOf('copy', '--plugin', plugin, '--set', 'protocol=copy')];
  expect([copy.digest, copy.repeatable]).toEqual([own.digest, true]);
  const [slow, fast] = own.receivers;
  expect(fast.psnr).toBeGreaterThan(slow.psnr + 3);
  expect([slow.video.missingFrames, fast.video.missingFrames]).toEqual([0, 0]);
});
