const LARGE_BYTES = 400e6;
const GROWTH_PERCENT = 30;
const LOOK_MILLISECONDS = 500;

/**
 * V8 lets a heap grow up to fourfold between collections, which in a large run is gigabytes of garbage. A small process
 * is left alone: it would collect more often, and after a change of flags its threads cannot use the compiled code.
 */
export function restrainLargeHeap(): void {
  const timer = setInterval(async () => {
    if (process.memoryUsage.rss() < LARGE_BYTES) return;
    clearInterval(timer);
    (await import('node:v8')).setFlagsFromString(`--heap-growing-percent=${GROWTH_PERCENT}`);
  }, LOOK_MILLISECONDS).unref();
}
