import pino, { type Logger } from 'pino';

/** JSON lines on standard error, written at once so that none is lost when the process ends. */
export function createLog(level: string, run: string, name: string): Logger {
  return pino({ level, base: { run, name, pid: process.pid } }, pino.destination({ fd: 2, sync: true }));
}
