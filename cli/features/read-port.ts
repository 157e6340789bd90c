import { InvalidArgumentError } from 'commander';

const HIGHEST_PORT = 65_535;

export function readPort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= HIGHEST_PORT) return Number(text);
  throw new InvalidArgumentError(`A port is a whole number up to ${HIGHEST_PORT}; 0 is any free one.`);
}
