#!/usr/bin/env node
import module from 'node:module';
import { entries, keepCompiledCode } from './load-bundle.js';

/** V8 drops code that has not run for long, so a longer run has lost that of its start. */
const LONGEST_TO_KEEP_SECONDS = 10;

// For the packages outside the bundle, on Node 22 and later.
module.enableCompileCache?.();
await entries.cli();
// No other command compiles so much of what all of them need.
if (process.argv[2] === 'run' && !process.exitCode && process.uptime() < LONGEST_TO_KEEP_SECONDS) keepCompiledCode();
