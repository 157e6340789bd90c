// Proxies for the functions that make a run unrepeatable. Each does what the real one does, and reports its caller.
import childProcess from 'node:child_process';
import crypto from 'node:crypto';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import timers from 'node:timers';
import promisedTimers from 'node:timers/promises';

export type Outside = 'chance' | 'clock' | 'timer' | 'program' | 'file';
type Callable = (...args: unknown[]) => unknown;

/** Takes the place of a call to the function `name`. `proceed` makes the real call. */
export type Interceptor = (name: string, kind: Outside, args: unknown[], proceed: Callable) => unknown;

const TIMERS = ['setTimeout', 'setInterval', 'setImmediate'];
const RANDOM = ['randomBytes', 'randomInt', 'randomUUID', 'randomFill', 'randomFillSync'];
const PROGRAMS = ['exec', 'execSync', 'execFile', 'execFileSync', 'spawn', 'spawnSync'];
const READERS = ['readFile', 'open', 'readdir'];
const MORE_READERS = ['read', 'readSync', 'createReadStream', 'existsSync'];

/** What to watch: the kind, the owner as a message names it, the owner, and its functions. */
const targets = (): [Outside, string, object, string[]][] => [
  ['chance', 'Math.', Math, ['random']],
  ['chance', 'crypto.', crypto, RANDOM],
  ['chance', 'crypto.', Object.getPrototypeOf(crypto.webcrypto), ['getRandomValues', 'randomUUID']],
  ['clock', 'Date.', Date, ['now']],
  ['clock', '', globalThis, ['Date']],
  ['clock', '', Date.prototype, ['constructor']],
  ['clock', 'performance.', Object.getPrototypeOf(performance), ['now']],
  ['clock', 'process.hrtime.', process.hrtime, ['bigint']],
  ['clock', 'process.', process, ['hrtime', 'uptime', 'cpuUsage']],
  ['timer', '', globalThis, [...TIMERS, 'queueMicrotask']],
  ['timer', '', timers, TIMERS],
  ['timer', '', promisedTimers, TIMERS],
  ['timer', 'process.', process, ['nextTick']],
  ['program', 'child_process.', childProcess, PROGRAMS],
  ['program', '', globalThis, ['fetch']],
  ['file', '', fs, [...READERS, ...READERS.map((name) => `${name}Sync`), ...MORE_READERS]],
  ['file', '', fs.promises, READERS],
];

export class Interceptors {
  private readonly proxyFor = new WeakMap<Callable, Callable>();
  private replaced: { owner: object; key: string; real: Callable; proxy: Callable }[] = [];
  private stdin: PropertyDescriptor | undefined = undefined;

  constructor(private readonly intercept: Interceptor) {}

  get installed(): boolean {
    return this.replaced.length > 0;
  }

  install(): void {
    for (const [kind, prefix, owner, keys] of targets()) {
      for (const key of keys) {
        const real = Reflect.get(owner, key) as Callable;
        if (typeof real !== 'function') continue;
        const proxy = this.proxyFor.get(real) ?? this.proxyOf(real, prefix + key, kind);
        this.proxyFor.set(real, proxy);
        if (Reflect.set(owner, key, proxy)) this.replaced.push({ owner, key, real, proxy });
      }
    }
    syncBuiltinESMExports();
    // After the exports, which would call it. To take the stream counts as reading descriptor 0.
    this.stdin = Object.getOwnPropertyDescriptor(process, 'stdin');
    const getStream = this.stdin?.get?.bind(process);
    if (getStream)
      Object.defineProperty(process, 'stdin', { get: this.proxyOf(getStream, 'read', 'file').bind(process, 0) });
  }

  remove(): void {
    if (this.stdin) Object.defineProperty(process, 'stdin', this.stdin);
    for (const { owner, key, real, proxy } of this.replaced)
      if (Reflect.get(owner, key) === proxy) Reflect.set(owner, key, real);
    this.replaced = [];
    syncBuiltinESMExports();
  }

  private proxyOf(real: Callable, name: string, kind: Outside): Callable {
    const { intercept } = this;
    const proxy: Callable = new Proxy(real, {
      apply: (_, self, args) => intercept(name, kind, args, (...given) => Reflect.apply(real, self, given)),
      construct(_, args, subclass) {
        const make = (): object => Reflect.construct(real, args, subclass === proxy ? real : subclass);
        // A date that is given its time reads no clock.
        return args.length > 0 ? make() : (intercept(`new ${name}()`, kind, args, make) as object);
      },
    });
    return proxy;
  }
}
