import { greatest } from 'd3-array';
import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { quantityText } from '../../quantity-text.ts';
import type { Case, Runs, Sample } from '../../study/study.ts';
import { numbersIn, setInAddress, useAddress } from '../address.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { usePages } from '../controls/pager.tsx';
import { useSorting } from '../controls/sortable.tsx';
import { countOf } from '../format.ts';
import { runCommand } from './run-command.ts';

const ROWS_PER_PAGE = 8;

interface Row {
  readonly place: number;
  readonly of: Case;
  readonly run: number;
  readonly seed: number;
  readonly value: number | null;
  readonly missing?: string;
  /** Undefined where nothing is demanded. */
  readonly misses?: boolean;
}

export function openRuns(sample: number | undefined): void {
  setInAddress('point', sample?.toString(), 'step');
  for (const key of ['run', 'page.runs', 'sort.runs']) setInAddress(key, undefined);
}

/** Those that miss a demand come first. */
function rowsOf({ cases }: Runs, { parts }: Sample): Row[] {
  return parts
    .flatMap(([index, values, missed]) =>
      values.map((value, step) => {
        const of = cases[index];
        const [run, seed] = [of.firstRun + step, of.firstSeed + step];
        return { of, run, seed, value, missing: of.missing?.[step], misses: missed?.includes(step) };
      }),
    )
    .sort((a, b) => Number(b.misses ?? false) - Number(a.misses ?? false))
    .map((row, place) => ({ ...row, place }));
}

function Command({ text }: { text: string }): VNode {
  const code = useRef<HTMLElement>(null);
  const [copied, setCopied] = useState('');
  const copy = (): void => {
    // Where the browser keeps the clipboard from a page, the text is at least selected.
    getSelection()?.selectAllChildren(code.current as HTMLElement);
    navigator.clipboard?.writeText(text).then(
      () => setCopied(text),
      () => {},
    );
  };
  return (
    <div class="command">
      <code ref={code}>{text}</code>
      <button onClick={copy}>{copied === text ? 'Copied' : 'Copy'}</button>
    </div>
  );
}

function RunDetails({ runs, row: { of, run, seed } }: { runs: Runs; row: Row }): VNode {
  return (
    <section class="stack run-details" aria-label="The picked run">
      <div>
        <h3>
          Run {run} <span class="muted">{[of.title, `seed ${seed}`].filter(Boolean).join(', ')}</span>
        </h3>
        <p class="muted">This repeats it, packet for packet, and writes its full report:</p>
        <Command text={runCommand(of.folder, run, runs.plugins)} />
      </div>
      <div>
        <h3>Its network</h3>
        <dl class="figure-list network">
          {of.network.map((index) => (
            <div>
              <dt>{runs.networkRows[index][0]}</dt>
              <dd>{runs.networkRows[index][1]}</dd>
            </div>
          ))}
        </dl>
      </div>
    </section>
  );
}

function RunList({ runs, sample }: { runs: Runs; sample: Sample }): VNode {
  const { label, unit } = runs.measures[sample.measure];
  const rows = useMemo(() => rowsOf(runs, sample), [sample]);
  const end = useMemo(() => Math.abs(greatest(rows, ({ value }) => Math.abs(value ?? 0))?.value ?? 0) || 1, [rows]);
  const [chosen, choose] = useAddress('run');
  const hasCases = sample.parts.length > 1;
  const [sorted, headings] = useSorting('runs', rows, [
    { title: 'Run', key: ({ run }) => run },
    { title: 'Seed', key: ({ seed }) => seed },
    { title: 'Value', class: 'number', key: ({ value }) => value },
  ]);
  const [shown, pager] = usePages('runs', sorted, ROWS_PER_PAGE);
  const picked = rows[numbersIn(chosen)[0] ?? NaN] ?? shown[0];
  const subject = sample.title ?? (hasCases ? '' : rows[0]?.of.title);
  const missed = rows.filter(({ misses }) => misses).length;
  return (
    <div class="stack">
      <header>
        <div>
          <h2 id="runs-title">{label}</h2>
          <p class="muted">
            {[
              subject,
              countOf(rows.length, 'run') +
                (missed > 0 ? `, of which ${missed} ${missed === 1 ? 'misses' : 'miss'}` : ''),
            ]
              .filter(Boolean)
              .join(' · ')}
            {runs.mostSeeds && `. Only the first ${runs.mostSeeds} seeds are listed; runs.csv has all.`}
          </p>
        </div>
        <IconButton label="Close" icon="close" onPress={() => openRuns(undefined)} />
      </header>
      <div>
        <table class="run-table">
          <thead>
            <tr>{headings}</tr>
          </thead>
          <tbody>
            {shown.map((row) => (
              <tr class={row === picked ? 'selected' : ''} onClick={() => choose(String(row.place))}>
                <td>
                  <button class="link" aria-pressed={row === picked}>
                    Run {row.run}
                  </button>{' '}
                  {hasCases && <span class="muted">{row.of.title}</span>}
                </td>
                <td>{row.seed}</td>
                <td class="number">
                  <span class={row.misses || row.missing ? 'bad' : ''}>
                    {row.missing ?? quantityText(row.value ?? NaN, unit, 4)}
                    {row.misses !== undefined && !row.missing && (row.misses ? ' ✗' : ' ✓')}
                  </span>
                  <span class="value-bar" aria-hidden="true">
                    <span style={{ width: `${(100 * Math.abs(row.value ?? 0)) / end}%` }} />
                  </span>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
        {pager}
      </div>
      {picked && <RunDetails runs={runs} row={picked} />}
    </div>
  );
}

/** The runs behind the point or the cell that was picked. */
export function RunsDialog({ runs }: { runs: Runs }): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const [point] = useAddress('point');
  const sample: Sample | undefined = runs.samples[numbersIn(point)[0] ?? NaN];
  useLayoutEffect(() => {
    if (sample === undefined) dialog.current?.close();
    else if (!dialog.current?.open) dialog.current?.showModal();
  }, [sample]);
  return (
    <dialog
      ref={dialog}
      class="runs"
      aria-labelledby="runs-title"
      onClose={({ currentTarget }) => sample && !currentTarget.open && openRuns(undefined)}
      onClick={({ target, currentTarget }) => target === currentTarget && openRuns(undefined)}
    >
      {sample && <RunList runs={runs} sample={sample} />}
    </dialog>
  );
}
