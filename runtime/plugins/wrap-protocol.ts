// Runs a plug-in's protocol under watch. Built-in protocols are not wrapped, and pay nothing for this.
import { inspect, types } from 'node:util';
import { messageOf } from '../../core/errors.ts';
import type { Host } from '../../core/host.ts';
import type { AnyProtocol, Endpoint, Lapse, Watched } from '../../core/protocol.ts';
import { toSeconds } from '../../core/time.ts';
import { strayHandlers, strayKeys } from './stray-names.ts';
import { RuleMonitor } from './rule-monitor.ts';

type Side = 'sender' | 'receiver';

/** `keys` are those that a protocol can have, and `atLoad` is what its file did when it was imported. */
export function wrapProtocol(
  protocol: AnyProtocol,
  keys: readonly string[],
  atLoad: readonly Lapse[],
): Watched<AnyProtocol> {
  const subject = `plug-in "${protocol.name}"`;
  const monitor = new RuleMonitor(subject);
  for (const [key, advice] of strayKeys(protocol, keys))
    monitor.note(key, `has "${key}", which is never used; ${advice}`, true);
  const parts = keys.map((key) => {
    const part: unknown = Reflect.get(protocol, key);
    const hook = (...args: unknown[]): unknown =>
      monitor.run(() => Reflect.apply(part as () => unknown, protocol, args));
    return [key, typeof part === 'function' ? hook : part];
  });
  const start = (side: Side) => (host: Host, params: unknown) =>
    new WatchedEndpoint(new RuleMonitor(subject), protocol, side, host, params);
  return {
    ...(Object.fromEntries(parts) as AnyProtocol),
    sender: start('sender'),
    receiver: start('receiver'),
    get lapses() {
      return [...atLoad, ...monitor.lapses];
    },
  };
}

/** A host gets a new endpoint for each visit. */
const plainTimers = new WeakMap<Host, Host['timer']>();

class WatchedEndpoint implements Watched<Endpoint> {
  private readonly endpoint: Endpoint;
  /** What an async function threw, after it had returned. */
  private lateFailure: Error | undefined = undefined;

  constructor(
    private readonly monitor: RuleMonitor,
    protocol: AnyProtocol,
    private readonly side: Side,
    private readonly host: Host,
    params: unknown,
  ) {
    // On the host itself, which is this endpoint's alone, so that its machines' delays are watched too.
    const timer = plainTimers.get(host) ?? host.timer.bind(host);
    plainTimers.set(host, timer);
    host.timer = (onExpiry) => timer(() => void this.call('timer', onExpiry));
    const made: unknown = this.call(side, () => protocol[side](host as never, params));
    this.endpoint = Object(made) as Endpoint;
    if (types.isPromise(made)) return;
    if (this.endpoint !== made)
      monitor.note('return', `returns no handlers from ${side}(); return them in an object, or {}`, true);
    for (const [name, advice] of strayHandlers(this.endpoint, protocol[side])) {
      monitor.note(name, `has "${name}" at its ${side}, which is never called; ${advice}`, true);
    }
  }

  get lapses(): Lapse[] {
    return this.monitor.lapses;
  }

  /** Its presence changes what `onData` gets. */
  get onLateData(): Endpoint['onLateData'] {
    const { endpoint } = this;
    return endpoint.onLateData && ((packet) => void this.call('onLateData', () => endpoint.onLateData?.(packet)));
  }

  readonly onData: Endpoint['onData'] = (packet, lost) =>
    void this.call('onData', () => this.endpoint.onData?.(packet, lost));
  readonly onControl: Endpoint['onControl'] = (packet) =>
    void this.call('onControl', () => this.endpoint.onControl?.(packet));
  readonly onStop: Endpoint['onStop'] = () => void this.call('onStop', () => this.endpoint.onStop?.());
  readonly figures: Endpoint['figures'] = () => this.ask('figures', () => this.endpoint.figures?.() ?? {});
  readonly notes: Endpoint['notes'] = () => this.ask('notes', () => this.endpoint.notes?.());

  private call<Result>(name: string, code: () => Result): Result {
    if (this.lateFailure) throw this.lateFailure;
    const result = this.monitor.run(code);
    if (result !== undefined && types.isPromise(result)) this.notePromise(name, result);
    return result;
  }

  private ask<Result>(name: string, code: () => Result): Result {
    const result = this.call(name, code);
    if (types.isPromise(result))
      throw new TypeError(`${name}() is async, but its answer is needed at once; remove "async"`);
    return result;
  }

  /** An async function that never waits does all its work in time. */
  private notePromise(name: string, promise: Promise<unknown>): void {
    const { monitor, side } = this;
    const what = name === side ? `${side}()` : `${name} at its ${side}`;
    const time = toSeconds(this.host.now);
    promise.catch((cause: unknown) => {
      this.lateFailure ??= new Error(`its async ${name} threw at ${time} s: ${messageOf(cause)}`, { cause });
    });
    if (monitor.has(`await ${name}`)) return;
    if (inspect(promise, { depth: 0 }).includes('<pending>')) {
      const harm = 'what follows an await happens outside virtual time, so the run cannot be repeated';
      monitor.note(`await ${name}`, `awaits in ${what}: ${harm}; use host.timer`, false);
    }
    const harm = name === side ? 'so the handlers that it returns are never called' : 'which nothing waits for';
    monitor.note(`async ${name}`, `has an async ${what}, ${harm}; remove "async"`, true);
  }
}
