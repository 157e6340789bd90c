// Finds out which plug-in, if any, is behind a call to chance, the clock, a real timer, a program or a file.
import type { Lapse } from '../../core/protocol.ts';
import { noteRead, noteUnrepeatable } from './plugin-data.ts';
import { pluginPlace } from './failure.ts';
import { type Outside, Interceptors } from './interceptors.ts';

const INSTEAD: Record<Outside, string> = {
  chance: 'host.random',
  clock: 'host.now',
  timer: 'host.timer',
  program: 'params or a data file',
  file: 'params or an ordinary file',
};
/** A plug-in's call to its host can end in these, which keep time for their own purposes. */
const INFRASTRUCTURE = /\(node:|at node:|node_modules[\\/](@nats-io|@statelyai|ws|pino|sonic-boom)[\\/]/;
/** It names and dates each delay, to no effect on a run. */
const XSTATE = /node_modules[\\/]xstate[\\/]/;
/** Enough to see past the proxy, whatever limit the program has set. */
const STACK_DEPTH = 24;

/** The plug-in code that is running. */
let running: RuleMonitor | undefined;
/** Plug-ins that are being imported, by a part of their files' URLs. Other code runs meanwhile. */
const loading = new Map<string, RuleMonitor>();
let sharesProcess = false;

const interceptors = new Interceptors((name, kind, args, proceed) => {
  const monitor = running;
  if (monitor === undefined && loading.size === 0) return proceed(...args);
  if (kind === 'file') {
    watchRead(name, args);
    return proceed(...args);
  }
  if (monitor === undefined) return callWhileLoading(name, kind, () => proceed(...args));
  if (kind !== 'timer' && monitor.has(name)) return proceed(...args);
  const { caller, trace } = callSite(kind);
  if (caller === undefined) return proceed(...args);
  monitor.noteCall(name, kind, trace);
  if (kind !== 'timer') return proceed(...args);
  const [callback, ...rest] = args;
  const watched = (...given: unknown[]): unknown =>
    monitor.run(() => (callback as (...args: unknown[]) => unknown)(...given));
  return withoutRef(proceed(typeof callback === 'function' ? watched : callback, ...rest));
});

/** The read may come through a package, or through `require`, so any line of the stack can show the plug-in. */
function watchRead(name: string, args: readonly unknown[]): void {
  const { trace, isOurs } = callSite('file');
  const monitor = running ?? [...loading].find(([id]) => trace.stack?.includes(id))?.[1];
  const stream = monitor && !isOurs ? noteRead(name, args) : undefined;
  if (stream !== undefined) monitor?.noteCall(stream, 'file', trace);
}

/** A plug-in's timer must not keep the process alive after the run. */
function withoutRef(timer: unknown): unknown {
  (timer as Partial<NodeJS.Timeout> | undefined)?.unref?.();
  return timer;
}

/** To wait while loading changes no result. */
function callWhileLoading(name: string, kind: Outside, proceed: () => unknown): unknown {
  if (kind === 'timer' && name !== 'setInterval') return proceed();
  const { caller, trace } = callSite(kind);
  const monitor = [...loading].find(([id]) => caller?.includes(id))?.[1];
  monitor?.noteCall(name, kind, trace);
  return monitor && kind === 'timer' ? withoutRef(proceed()) : proceed();
}

/** `caller` is the line of the stack that called a proxy, unless that is Layercast's or Node's own. `isOurs` means Layercast's. */
function callSite(kind: Outside): { caller: string | undefined; trace: Error; isOurs: boolean } {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = STACK_DEPTH;
  const trace = new Error();
  Error.stackTraceLimit = limit;
  const frames = String(trace.stack)
    .split('\n')
    .filter((line) => /:\d+:\d+\)?$/.test(line));
  const [, ownFolder] = /(?:\(|at )([^(]*[\\/])[^\\/]*$/.exec(frames[0]) ?? [];
  const proxy = frames.findIndex((frame) => /\b(apply|construct) \(/.test(frame));
  const caller = frames[proxy + 1] ?? '';
  const isOurs = caller.includes(ownFolder);
  const isExcused = isOurs || INFRASTRUCTURE.test(caller) || (kind !== 'timer' && XSTATE.test(caller));
  return { caller: isExcused ? undefined : caller, trace, isOurs };
}

/** For a process that is not Layercast's own: its program finds the real functions whenever it is its turn. */
export function shareProcess(): void {
  sharesProcess = true;
}

function removeIfIdle(): void {
  if (sharesProcess && loading.size === 0) interceptors.remove();
}

/** The rules that one part of a plug-in has broken. */
export class RuleMonitor {
  private readonly found = new Map<string, Lapse>();

  /** `subject` is what messages call it. */
  constructor(private readonly subject: string) {}

  get lapses(): Lapse[] {
    return [...this.found.values()];
  }

  has(key: string): boolean {
    return this.found.has(key);
  }

  note(key: string, text: string, repeatable: boolean): void {
    this.found.set(key, { message: `${this.subject} ${text}`, repeatable });
  }

  noteCall(name: string, kind: Outside, trace: Error): void {
    if (this.has(name)) return;
    const place = pluginPlace(trace);
    const where = place ? ` (${place.source}:${place.line})` : '';
    if (kind === 'program') noteUnrepeatable(name);
    const verb = kind === 'file' ? 'reads' : 'calls';
    this.note(name, `${verb} ${name}${where}, so the run cannot be repeated; use ${INSTEAD[kind]}`, false);
  }

  /** Runs the plug-in's code. The interceptors stay for the rest of this turn of the event loop, since installing them is slow. */
  run<Result>(code: () => Result): Result {
    if (!interceptors.installed) {
      queueMicrotask(removeIfIdle);
      interceptors.install();
    }
    const outer = running;
    // oxlint-disable-next-line no-this-alias
    running = this;
    try {
      return code();
    } finally {
      running = outer;
    }
  }

  /** A file that keeps one of the functions under a name of its own keeps the proxy. */
  async load<Module>(urlPart: string, importFile: () => Promise<Module>): Promise<Module> {
    if (!interceptors.installed) interceptors.install();
    loading.set(urlPart, this);
    try {
      return await importFile();
    } finally {
      loading.delete(urlPart);
      removeIfIdle();
    }
  }
}
