export interface Palette {
  readonly paper: string;
  readonly ink: string;
  readonly axis: string;
  readonly grid: string;
  readonly lines: readonly string[];
}

/** For files of their own. The lines have Okabe and Ito's colours, which colour-blind readers can tell apart. */
export const PRINT_PALETTE: Palette = {
  paper: '#fff',
  ink: '#222',
  axis: '#555',
  grid: '#e3e6ea',
  lines: ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000', '#888888'],
};

/** For a figure within a page, which follows its theme. */
export const PAGE_PALETTE: Palette = {
  paper: 'none',
  ink: 'var(--ink)',
  axis: 'var(--faint)',
  grid: 'var(--rule)',
  lines: PRINT_PALETTE.lines.map((_, index) => `var(--series-${index + 1})`),
};
