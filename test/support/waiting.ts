import { expect, vi } from 'vitest';

/** Long enough for the busiest machine: a wait that runs out means a hang. */
export const PATIENCE = 120_000;
const PATIENTLY = { timeout: PATIENCE, interval: 20 };

/** `expect` for a value that `read` will come to. */
export const eventually = (read, options?) => expect.poll(read, { ...PATIENTLY, ...options });

/** The first truthy value that `condition` gives. */
export const until = (condition) => vi.waitUntil(condition, PATIENTLY);
