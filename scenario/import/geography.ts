import { MILLISECOND, type Time } from '../../core/time.ts';
import type { Attributes } from './attributes.ts';

const EARTH_RADIUS_KILOMETRES = 6371;
/** Light in fibre. */
export const KILOMETRES_PER_MILLISECOND = 200;
/** Links within one city still take some time, and a scenario's delays are above zero. */
export const SHORTEST_DELAY: Time = MILLISECOND / 10;
const DELAY_STEP: Time = MILLISECOND / 100;

/** In radians. */
export interface Place {
  readonly latitude: number;
  readonly longitude: number;
}

export function writtenCoordinates(attributes: Attributes): (string | undefined)[] {
  return [attributes.take('latitude', 'lat'), attributes.take('longitude', 'lon', 'lng', 'long')];
}

export function placeOf(attributes: Attributes): Place | undefined {
  // No coordinate reaches a thousand, so a comma can only mark decimals.
  const [latitude, longitude] = writtenCoordinates(attributes).map((text) =>
    Number(text?.replace(',', '.').replace('−', '-')),
  );
  if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 360)) return undefined;
  return { latitude: (latitude * Math.PI) / 180, longitude: (longitude * Math.PI) / 180 };
}

/** Along the great circle, by the haversine formula. */
export function delayBetween(a: Place, b: Place): Time {
  /* oxlint-disable layercast/portable-arithmetic -- only a rounded delay is written to a file; no run computes it */
  const haversine = (angle: number): number => (1 - Math.cos(angle)) / 2;
  const across = Math.cos(a.latitude) * Math.cos(b.latitude) * haversine(a.longitude - b.longitude);
  const angle = 2 * Math.asin(Math.sqrt(Math.min(1, haversine(a.latitude - b.latitude) + across)));
  /* oxlint-enable layercast/portable-arithmetic */
  const delay = (angle * EARTH_RADIUS_KILOMETRES * MILLISECOND) / KILOMETRES_PER_MILLISECOND;
  return Math.round(delay / DELAY_STEP) * DELAY_STEP;
}
