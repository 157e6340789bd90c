import { constants, openSync, writeFileSync } from 'node:fs';
import { Socket } from 'node:net';
import { join } from 'node:path';
import { runHelper, withTemporaryFolder } from './run-helper.ts';

/** Output without line ends is passed on in pieces. */
const LONGEST_LINE = 4096;

/** Passes on what a program writes, line by line and under its host's name. */
export class LabelledOutput {
  /** For the program. It is a pipe: on one of Node's sockets it could not open /dev/stdout. */
  readonly writeEnd: number;
  readonly ended: Promise<unknown>;
  /** As bytes, one to a character. */
  private unfinished = '';

  constructor(
    mkfifo: string,
    private readonly label: string,
    private readonly descriptor: number,
    private readonly lineEnd: () => string,
  ) {
    const [readEnd, writeEnd] = withTemporaryFolder((folder) => {
      const path = join(folder, 'output');
      runHelper(`make a pipe for ${label}`, [mkfifo, path]);
      return [openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), openSync(path, constants.O_WRONLY)];
    });
    this.writeEnd = writeEnd;
    const reader = new Socket({ fd: readEnd, writable: false }).setEncoding('latin1');
    reader.on('data', (text: string) => this.take(text));
    this.ended = new Promise((resolve) => reader.on('close', () => resolve(this.take('\n'))));
  }

  private take(text: string): void {
    const lines = (this.unfinished + text).split(/[\r\n]/);
    this.unfinished = (lines.at(-1) as string).length < LONGEST_LINE ? (lines.pop() as string) : '';
    const label = Buffer.from(`[${this.label}] `).toString('latin1');
    const labelled = lines.filter((line) => line !== '').map((line) => `${label}${line}${this.lineEnd()}`);
    try {
      writeFileSync(this.descriptor, Buffer.from(labelled.join(''), 'latin1'));
    } catch {
      // A reader that has gone must not end the programs.
    }
  }
}
