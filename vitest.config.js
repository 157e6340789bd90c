import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

const failOnSkip = {
  onTestRunEnd(modules) {
    const skipped = modules.flatMap((module) => [...module.children.allTests('skipped')]);
    for (const test of skipped) console.error(`Skipped, which CI does not allow: ${test.fullName}`);
    if (skipped.length > 0) process.exitCode = 1;
  },
};

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/seed-properties.ts'],
    // No test writes to the user's own cache of encoded video.
    env: { LAYERCAST_CACHE: join(tmpdir(), `layercast-test-cache-${userInfo().uid}`) },
    // A guard against hangs. No test measures speed.
    testTimeout: 240_000,
    hookTimeout: 240_000,
    reporters: process.env.CI ? ['verbose', failOnSkip] : ['default'],
  },
});
