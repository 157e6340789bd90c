import { InputError, type Problem } from '../../core/errors.ts';
import type { LinkPhase, LossSpec, Trace } from '../../core/network.ts';
import { meanTraceRate } from '../../core/trace.ts';
import type { Findings, Path } from '../input/findings.ts';
import type { NamedFiles } from '../input/named-files.ts';
import { LIMITS } from '../limits.ts';
import { descriptorOf, keysIn, type LinkKey } from '../link-keys.ts';
import type { DirectionSettings, LinkSettings } from '../link-schema.ts';
import { queueSpec } from '../queue-schema.ts';
import { readTrace } from '../trace/read-trace.ts';

/** The settings of one direction that a link's declaration or an event gives. */
export type LinkChange = Partial<Omit<LinkPhase, 'start' | 'end'>>;

export interface TwoWayChange {
  readonly forward: LinkChange;
  readonly back: LinkChange;
}

const NO_LOSS: LossSpec = { goodToBad: 0, badToGood: 1, lossInGood: 0, lossInBad: 1, retries: 0 };

/** Turns a link's settings into a change for each direction. */
export class LinkChanges {
  /** Mistakes within trace files, which have places of their own. */
  readonly problems: Problem[] = [];
  private readonly traces = new Map<string, Trace | undefined>();

  constructor(
    readonly files: NamedFiles,
    private readonly findings: Findings,
  ) {}

  of(settings: LinkSettings, path: Path): TwoWayChange {
    const { reverse = {} } = settings;
    const overridesRate = reverse.bandwidth !== undefined || reverse.trace !== undefined;
    if (settings.trace !== undefined && settings.bandwidth !== undefined && overridesRate) {
      this.findings.error([...path, 'bandwidth'], 'has no effect, since trace and reverse set both rates; remove it');
    }
    if (reverse.trace !== undefined && reverse.bandwidth !== undefined) {
      this.findings.error([...path, 'reverse', 'bandwidth'], 'has no effect beside a trace; remove one of them');
    }
    const given = this.changeOf(settings, path);
    const { twoWay, oneWay } = this.changeOf(reverse, [...path, 'reverse']);
    return { forward: { ...given.twoWay, ...given.oneWay }, back: { ...given.twoWay, ...twoWay, ...oneWay } };
  }

  private changeOf(settings: DirectionSettings, path: Path): Record<'oneWay' | 'twoWay', LinkChange> {
    const change = { oneWay: {}, twoWay: {} };
    for (const key of keysIn(settings)) {
      Object.assign(descriptorOf(key).isOneWay ? change.oneWay : change.twoWay, this.resolve(key, settings, path));
    }
    return change;
  }

  /** Most settings are a phase's value as they stand. */
  private resolve(key: LinkKey, settings: DirectionSettings, path: Path): LinkChange {
    const { bandwidth, queue, loss, reorder } = settings;
    if (key === 'bandwidth') return { bandwidth, trace: undefined };
    if (key === 'queue' && queue) return { queue: queueSpec(queue) };
    if (key === 'loss' && loss) return { loss: this.lossSpec(loss, [...path, key]) };
    if (key === 'reorder') return { reorder: reorder?.rate ? { rate: reorder.rate, by: reorder.by ?? 0 } : undefined };
    if (key !== 'trace') return { [key]: settings[key] };
    const trace = this.trace(settings, [...path, key]);
    return trace === undefined ? {} : { trace, bandwidth: meanTraceRate(trace) };
  }

  /** Also renames the file in `settings` to what the bundle calls it. */
  private trace(settings: DirectionSettings, path: Path): Trace | undefined {
    const given = settings.trace as NonNullable<DirectionSettings['trace']>;
    const { file: name, ...options } = typeof given === 'string' ? { file: given } : given;
    let key: string | undefined;
    try {
      const file = this.files.read(name, LIMITS.traceBytes);
      settings.trace = typeof given === 'string' ? file.key : { ...given, file: file.key };
      key = JSON.stringify([file.key, options]);
      if (!this.traces.has(key)) {
        const warn = (message: string): void => this.findings.warn(path, `${name} ${message}`);
        this.traces.set(key, readTrace(this.files.unpacked(file, LIMITS.traceBytes), file.source, options, warn));
      }
      return this.traces.get(key);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (key === undefined) this.findings.error(path, `${error.message} (the path starts from the scenario's folder)`);
      else {
        this.traces.set(key, undefined);
        this.problems.push(...error.problems);
      }
      return undefined;
    }
  }

  private lossSpec(loss: NonNullable<DirectionSettings['loss']>, path: Path): LossSpec | undefined {
    if (loss.type === 'list') return { ...NO_LOSS, packets: new Set(loss.packets) };
    const { retries } = loss;
    if (loss.type !== 'gilbert') return { ...NO_LOSS, lossInGood: loss.rate, retries };
    const { goodToBad, badToGood, rate, burst, lossInGood, lossInBad } = loss;
    const spec = { lossInGood, lossInBad, retries };
    const given = [goodToBad, badToGood, rate, burst].filter((value) => value !== undefined).length;
    if (given === 2 && goodToBad !== undefined && badToGood !== undefined) return { ...spec, goodToBad, badToGood };
    if (given !== 2 || rate === undefined || burst === undefined) {
      this.findings.error(path, 'Gilbert loss takes either goodToBad and badToGood, or rate and burst; give one pair');
      return undefined;
    }
    const shareBad = (rate - lossInGood) / (lossInBad - lossInGood);
    const entering = shareBad / (1 - shareBad) / burst;
    if (entering >= 0 && entering <= 1) return { ...spec, goodToBad: entering, badToGood: 1 / burst };
    const fix =
      shareBad >= 0 && shareBad < 1 ? 'lower rate or raise burst' : 'keep rate from lossInGood to below lossInBad';
    this.findings.error([...path, 'rate'], `no Gilbert channel has this rate with bursts of ${burst}; ${fix}`);
    return undefined;
  }
}
