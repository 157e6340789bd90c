const REDRAW_MILLISECONDS = 100;
const BAR_CELLS = 30;

interface Progress {
  /** From 0 to 1. */
  readonly fraction: number;
  readonly text: string;
}

/** Draws on standard error while it is a terminal. Returns the function that wipes the bar. */
export function showProgress(read: () => Progress): () => void {
  const { stderr } = process;
  if (!stderr.isTTY) return () => {};
  const timer = setInterval(() => {
    const { fraction, text } = read();
    const filled = Math.round(Math.min(1, fraction) * BAR_CELLS);
    const line = `${'█'.repeat(filled)}${'░'.repeat(BAR_CELLS - filled)} ${Math.floor(100 * fraction)}%  ${text}`;
    stderr.write(`\r${line.slice(0, (stderr.columns || 80) - 1)}\x1b[K`);
  }, REDRAW_MILLISECONDS);
  return () => {
    clearInterval(timer);
    stderr.write('\r\x1b[K');
  };
}
