import { availableParallelism, tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

/** Those that are slow, or need more than Node. */
const SYSTEM_TESTS = 'test/**/*.system.test.ts';

const failOnSkip = {
  onTestRunEnd(modules) {
    const skipped = modules.flatMap((module) => [...module.children.allTests('skipped')]);
    for (const test of skipped) console.error(`Skipped, which CI does not allow: ${test.fullName}`);
    if (skipped.length > 0) process.exitCode = 1;
  },
};

const suite = (name, files, env) => ({
  test: {
    name,
    ...files,
    setupFiles: ['test/support/seed-properties.ts'],
    // No test writes to the user's own cache of encoded video.
    env: { LAYERCAST_CACHE: join(tmpdir(), `layercast-test-cache-${userInfo().uid}`), ...env },
    // A guard against hangs. No test measures speed.
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
});

/** With this PATH, a test that needs another program fails even where that program is installed. */
const NO_PROGRAMS = join(import.meta.dirname, 'test/support/no-programs');

export default defineConfig({
  test: {
    projects: [
      suite('node', { include: ['test/**/*.test.ts'], exclude: [SYSTEM_TESTS] }, { PATH: NO_PROGRAMS }),
      suite('system', { include: [SYSTEM_TESTS] }, { LAYERCAST_SYSTEM_TESTS: 'true' }),
    ],
    // Vitest would leave one of two cores idle.
    maxWorkers: availableParallelism(),
    reporters: process.env.CI ? ['verbose', failOnSkip] : ['default'],
  },
});
