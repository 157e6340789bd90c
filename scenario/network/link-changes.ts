import { InputError, type Problem } from '../../core/errors.ts';
import type { LinkPhase, LossSpec, Trace } from '../../core/network.ts';
import { meanTraceRate } from '../../core/trace.ts';
import type { Findings, Path } from '../input/findings.ts';
import type { NamedFiles } from '../input/named-files.ts';
import { LIMITS } from '../limits.ts';
import type { DirectionSettings, LinkSettings } from '../link-schema.ts';
import { queueSpec } from '../queue-schema.ts';
import { readTrace } from '../trace/read-trace.ts';

/** The settings of one direction that a link's declaration or an event gives. */
export type LinkChange = Partial<Omit<LinkPhase, 'start' | 'end'>>;

/** Turns a link's settings into a change for each direction. */
export class LinkChanges {
  /** Mistakes within trace files, which have places of their own. */
  readonly problems: Problem[] = [];
  private readonly traces = new Map<string, Trace | undefined>();

  constructor(
    readonly files: NamedFiles,
    private readonly findings: Findings,
  ) {}

  of(settings: LinkSettings, path: Path): { forward: LinkChange; back: LinkChange } {
    const { reverse = {} } = settings;
    const overridesRate = reverse.bandwidth !== undefined || reverse.trace !== undefined;
    if (settings.trace !== undefined && settings.bandwidth !== undefined && overridesRate) {
      this.findings.error([...path, 'bandwidth'], 'has no effect, since trace and reverse set both rates; remove it');
    }
    if (reverse.trace !== undefined && reverse.bandwidth !== undefined) {
      this.findings.error([...path, 'reverse', 'bandwidth'], 'has no effect beside a trace; remove one of them');
    }
    const both = this.twoWay(settings);
    return {
      forward: { ...both, ...this.oneWay(settings, path) },
      back: { ...both, ...this.twoWay(reverse), ...this.oneWay(reverse, [...path, 'reverse']) },
    };
  }

  private twoWay({ bandwidth, delay, jitter, queue, leaveLatency, up }: DirectionSettings): LinkChange {
    return {
      ...(bandwidth !== undefined && { bandwidth, trace: undefined }),
      ...(delay !== undefined && { delay }),
      ...(jitter !== undefined && { jitter }),
      ...(leaveLatency !== undefined && { leaveLatency }),
      ...(up !== undefined && { up }),
      ...(queue !== undefined && { queue: queueSpec(queue) }),
    };
  }

  private oneWay(settings: DirectionSettings, path: Path): LinkChange {
    const trace = settings.trace === undefined ? undefined : this.trace(settings, [...path, 'trace']);
    return {
      ...(settings.loss !== undefined && { loss: this.lossSpec(settings.loss, [...path, 'loss']) }),
      ...(trace !== undefined && { trace, bandwidth: meanTraceRate(trace) }),
    };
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
        this.traces.set(key, readTrace(file.bytes, file.source, options, warn));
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
    const { retries } = loss;
    if (loss.type !== 'gilbert') return { goodToBad: 0, badToGood: 1, lossInGood: loss.rate, lossInBad: 1, retries };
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
