import { InputError } from '../../core/errors.ts';

/** A run's id is one token of its subjects, so it holds no dot, wildcard or space. */
export function checkRunId(text: string): string {
  if (/^[A-Za-z0-9_-]{1,64}$/.test(text)) return text;
  const message = `${JSON.stringify(text)} cannot name a run; use 1 to 64 letters, digits, hyphens and underscores`;
  throw new InputError([{ source: '--run', message }]);
}

export function randomRunId(): string {
  return crypto.randomUUID().slice(0, 8);
}
