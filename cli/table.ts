/** Chinese, Japanese and Korean letters take two cells of a terminal, and combining marks none. */
function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  const wide = text.match(/[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uff01-\uff60]/g)?.length ?? 0;
  return Array.from(text.replace(/\p{M}/gu, '')).length + wide;
}

/** Lines up columns, the first `textColumns` to the left and the rest to the right. An empty column is left out. */
export function formatTable([heading, ...body]: readonly (readonly string[])[], textColumns: number): string {
  const columns = [...heading.keys()].filter((column) => body.some((row) => row[column] !== ''));
  const rows = [heading, ...body];
  const widths = heading.map((_, column) => rows.reduce((widest, row) => Math.max(widest, widthOf(row[column])), 0));
  const pad = (text: string, column: number): string => {
    const space = ' '.repeat(widths[column] - widthOf(text));
    return column < textColumns ? text + space : space + text;
  };
  return rows
    .map(
      (row) =>
        `${columns
          .map((column) => pad(row[column], column))
          .join('  ')
          .trimEnd()}\n`,
    )
    .join('');
}
