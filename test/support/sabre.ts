// The comparison with Sabre: one player behind a cellular trace.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { simulate } from './simulate.ts';

export const SABRE_RECORD_FILE = new URL('../fixtures/sabre.json', import.meta.url);
export const readSabreRecord = () => JSON.parse(readFileSync(SABRE_RECORD_FILE, 'utf8'));

/** Sabre's own ladder, segments and buffer, in kb/s and seconds. */
export const FILM = {
  ladder: [230, 331, 477, 688, 991, 1427, 2056, 2962, 5027, 6000],
  segment: 3,
  buffer: 25,
  seconds: 600,
};
export const ROUND_TRIP_MS = 100;

export const stepsOf = ({ milliseconds, kbps }) =>
  kbps.map((rate, index) => ({ duration_ms: milliseconds[index], bandwidth_kbps: rate }));

/** Plays for as long as Sabre took over the film, and gives how far the figures are from Sabre's. */
export function beside(sabre, trace, algorithm) {
  const folder = mkdtempSync(join(tmpdir(), 'layercast-sabre-'));
  try {
    writeFileSync(join(folder, 'trace.json'), JSON.stringify(stepsOf(trace)));
    const ladder = FILM.ladder.map((rate) => `${rate}kbps`);
    const params = { algorithm, ladder, segment: `${FILM.segment}s`, buffer: `${FILM.buffer}s`, packetSize: 1500 };
    const link = { trace: 'trace.json', bandwidth: '10Mbps', delay: `${ROUND_TRIP_MS / 2}ms`, queue: { limit: 100 } };
    const scenario = {
      duration: `${sabre.seconds}s`,
      hosts: ['server', 'phone'],
      links: [{ from: 'server', to: 'phone', ...link }],
      sessions: [{ protocol: 'dash', sender: 'server', receivers: ['phone'], params }],
    };
    const { meanBitrate, stallSeconds } = simulate(scenario, { folder }).summary.receivers[0].figures;
    return {
      meanBitrate,
      stallSeconds,
      bitrateError: meanBitrate / sabre.meanBitrate - 1,
      stallError: (stallSeconds - sabre.stallSeconds) / sabre.seconds,
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
