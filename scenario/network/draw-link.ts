import { RandomStream } from '../../core/random.ts';
import { draw, type Drawn } from '../drawn.ts';
import { LIMITS } from '../limits.ts';
import type { DeclaredDirection, DeclaredSettings, DirectionSettings, LinkSettings } from '../link-schema.ts';

const rateOf = (loss: DeclaredDirection['loss']): number | Drawn | undefined =>
  loss?.type === 'list' ? undefined : loss?.rate;

export function hasDraws({ bandwidth, delay, loss, reverse }: DeclaredSettings): boolean {
  return (
    [bandwidth, delay, rateOf(loss)].some((value) => typeof value === 'object') || (!!reverse && hasDraws(reverse))
  );
}

/** One link's settings. Each has a stream of its own, so that a change to one leaves the others as they were. */
export function drawLink(declared: DeclaredSettings, seed: number, name: readonly string[]): LinkSettings {
  const direction = (settings: DeclaredDirection, way: string): DirectionSettings => {
    const valueOf = (given: number | Drawn, key: string, most: number): number =>
      typeof given === 'number'
        ? given
        : Math.min(most, draw(given, new RandomStream(seed, 'link', ...name, way, key)));
    const whole = (key: 'bandwidth' | 'delay'): object | undefined => {
      const given = settings[key];
      return typeof given === 'object'
        ? { [key]: Math.max(1, Math.round(valueOf(given, key, LIMITS[key]))) }
        : undefined;
    };
    const { loss } = settings;
    const rate = rateOf(loss);
    const drawnLoss = rate !== undefined && { loss: { ...loss, rate: valueOf(rate, 'loss', 1) } };
    return { ...settings, ...whole('bandwidth'), ...whole('delay'), ...drawnLoss } as DirectionSettings;
  };
  const { reverse } = declared;
  return { ...direction(declared, 'there'), ...(reverse && { reverse: direction(reverse, 'back') }) };
}
