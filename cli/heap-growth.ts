/** The larger the process, the less its heap may grow between collections. */
const STAGES = [
  { bytes: 400e6, percent: 30 },
  { bytes: 1500e6, percent: 12 },
];
const LOOK_MILLISECONDS = 500;

/**
 * V8 lets a heap grow up to fourfold between collections, which in a large run is gigabytes of garbage. A small process
 * is left alone: it would collect more often, and after a change of flags its threads cannot use the compiled code.
 */
export function restrainLargeHeap(): void {
  let next = 0;
  const timer = setInterval(async () => {
    const { bytes, percent } = STAGES[next];
    if (process.memoryUsage.rss() < bytes) return;
    if (++next === STAGES.length) clearInterval(timer);
    (await import('node:v8')).setFlagsFromString(`--heap-growing-percent=${percent}`);
  }, LOOK_MILLISECONDS).unref();
}
