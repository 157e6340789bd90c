const isWindowsPath = (path: string): boolean => /^\/[a-z]:\//i.test(path);

/** As a shell takes it, whatever it holds. */
function quoted(path: string): string {
  if (isWindowsPath(path)) return `"${path.slice(1)}"`;
  return /^[\w./:@+,-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}

/** A page that is opened as a file knows where it lies now, so its commands work after the folder has moved. */
function fromPage(path: string): string {
  if (location.protocol !== 'file:') return quoted(`./${path}`);
  const { pathname } = new URL(`./${path.split('/').map(encodeURIComponent).join('/')}`, location.href);
  return quoted(decodeURIComponent(pathname).replace(/(?<=.)\/$/, ''));
}

export function runCommand(folder: string, run: number, plugins: readonly string[]): string {
  const flags = plugins.map((file) => ` --plugin ${fromPage(file)}`);
  return `npx layercast run ${fromPage(folder)} --sweep-run ${run}${flags.join('')}`;
}
