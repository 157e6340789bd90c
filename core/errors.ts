import { type Time, toSeconds } from './time.ts';

export interface Problem {
  /** A file, or the flag that held the mistake. */
  readonly source?: string;
  readonly line?: number;
  readonly column?: number;
  /** What is wrong, and how to put it right. */
  readonly message: string;
}

export function describeProblem({ source, line, column, message }: Problem): string {
  const place = [source, line, column].filter((part) => part !== undefined).join(':');
  return place === '' ? message : `${place}: ${message}`;
}

/** Bad input, which the user can mend. Commands exit with status 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly problems: readonly Problem[];

  constructor(problems: string | readonly Problem[]) {
    const list = typeof problems === 'string' ? [{ message: problems }] : problems;
    super(list.map(describeProblem).join('\n'));
    this.problems = list;
  }
}

/** A run that could not start or finish. Commands exit with status 1. */
export class RunError extends Error {
  override readonly name = 'RunError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Why the system refused, in words. */
export function fileErrorText(error: unknown): string {
  const reasons: Record<string, string> = {
    ENOENT: 'no such file',
    ENOTDIR: 'part of the path is a file, not a folder',
    EEXIST: 'a file of that name is in the way',
    EISDIR: 'it is a folder',
    EACCES: 'permission denied',
    EPERM: 'permission denied',
    EROFS: 'the disk is read-only',
    ENOSPC: 'the disk is full',
  };
  return reasons[(error as { code?: string }).code ?? ''] ?? messageOf(error);
}

export function actorFailure(node: string, time: Time, cause: unknown): RunError {
  return new RunError(`${node} failed at ${toSeconds(time)} s of virtual time: ${messageOf(cause)}`, { cause });
}
