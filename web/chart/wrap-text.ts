/** In ems. They are those of DejaVu Sans, the widest typeface that a file is likely to be shown in. */
const WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/[ilj.,:;'’|/ \u00a0]/u, 0.33],
  [/[ftrI()[\]!-]/u, 0.42],
  [/[mwMW%@]/u, 1],
  [/[\p{Ll}\d]/u, 0.64],
  [/[\p{Lu}\p{Sm}]/u, 0.8],
];
const BOLD = 1.14;

/** In pixels, and rather too much than too little. Files are written where no typeface can be measured. */
export function roomFor(text: string, size: number, isBold = false): number {
  let ems = 0;
  for (const letter of text) ems += WIDTHS.find(([letters]) => letters.test(letter))?.[1] ?? 1.1;
  return Math.ceil(ems * size * (isBold ? BOLD : 1));
}

/** Lines that fit `width`. Nothing is cut: a word that is too long goes on in the next line. */
export function wrapText(text: string, width: number, size: number, isBold = false): string[] {
  const fits = (line: string): boolean => roomFor(line.trimEnd(), size, isBold) <= width;
  const lines = [''];
  for (const piece of text.split(/(?<= )/).flatMap((word) => (fits(word) ? word : [...word]))) {
    const last = lines.length - 1;
    if (lines[last] === '' || fits(lines[last] + piece)) lines[last] += piece;
    else lines.push(piece);
  }
  return lines.map((line) => line.trim());
}
