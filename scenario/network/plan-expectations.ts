import { type Descriptor, describeFigures, under } from '../../core/descriptor.ts';
import type { Condition, ExpectationSpec } from '../../core/expectation.ts';
import type { SessionSpec } from '../../core/network.ts';
import { SUMMARY_FIGURES } from '../../core/summary-figures.ts';
import { toSeconds } from '../../core/time.ts';
import { readNumber, readProbability, readRate, readTime, type Reading } from '../../core/units.ts';
import type { Findings, Path } from '../input/findings.ts';
import type { Declaration } from '../schema.ts';
import { suggest } from '../suggest.ts';
import type { LinkTable } from './link-table.ts';
import type { NodeTable } from './node-table.ts';

type Declared = NonNullable<Declaration['expect']>[number];
type Rows = ExpectationSpec['rows'];

interface Tables {
  readonly declaration: Declaration;
  readonly nodes: NodeTable;
  readonly links: LinkTable;
  readonly sessions: readonly SessionSpec[];
  readonly findings: Findings;
}

interface Subject {
  readonly rows: Rows;
  readonly figure: string;
  /** Undefined for a figure of a plug-in that does not describe its figures. */
  readonly unit: string | undefined;
  readonly worse: ExpectationSpec['worse'];
}

/** A session's receivers, which many expectations may ask for. */
type Audiences = (session: SessionSpec) => ReadonlySet<number>;
type Context = Tables & { readonly audienceOf: Audiences };

const EITHER_WAY = ['higher', 'lower'] as const;

const READERS: Readonly<Record<string, (text: string) => Reading>> = {
  '': (text) => readNumber(text),
  fraction: readProbability,
  s(text) {
    const reading = readTime(text);
    return 'value' in reading ? { value: toSeconds(reading.value) } : reading;
  },
  bps: readRate,
  dB: (text) => readNumber(text.replace(/\s*dB$/i, '')),
};

/** Unlike a probability, it may pass 100%. */
function readRatio(text: string): Reading {
  const reading = readNumber(text.replace(/\s*%$/, ''));
  return 'value' in reading && text.endsWith('%') ? { value: reading.value / 100 } : reading;
}

/** Those with a mistake are reported, and left out. */
export function planExpectations(tables: Tables): ExpectationSpec[] {
  const { declaration, nodes } = tables;
  const audiences: Set<number>[] = [];
  const audienceOf: Audiences = ({ id }) =>
    (audiences[id] ??= new Set([declaration.sessions[id].receivers].flat().flatMap((name) => nodes.find(name))));
  return (declaration.expect ?? []).flatMap(
    (declared, index) => plan(declared, ['expect', index], { ...tables, audienceOf }) ?? [],
  );
}

function plan(declared: Declared, path: Path, tables: Context): ExpectationSpec | undefined {
  const { findings } = tables;
  const errors = findings.errors.length;
  const { receivers, session, link, cell, over } = declared;
  if ([receivers ?? session, link, cell].filter((target) => target !== undefined).length !== 1) {
    findings.error(path, 'is about receivers, a session, a link or a cell; name one, or receivers and their session');
    return undefined;
  }
  const sessions = link === undefined && cell === undefined ? sessionsOf(declared, path, tables) : [];
  const subject =
    findings.errors.length > errors ? undefined : findSubject(declared, sessions, [...path, 'figure'], findings);
  if (subject === undefined) return undefined;
  const ids = idsOf(declared, sessions, path, tables);
  const hosts = receivers === undefined ? undefined : hostsOf([receivers].flat(), tables.nodes);
  if (subject.rows === 'sessions' && over !== 'each')
    findings.warn([...path, 'over'], `has no effect, since a session has one ${subject.figure}; remove it`);
  const relativeTo = referenceOf(declared, subject, sessions, path, tables);
  const unit = declared.relativeTo === undefined ? subject.unit : 'ratio';
  const [min, max] = (['min', 'max'] as const).map((key) => readBound(declared[key], unit, [...path, key], findings));
  if (declared.min === undefined && declared.max === undefined) findings.error(path, 'has no bound; add min or max');
  if (min && max && min.value > max.value)
    findings.error([...path, 'min'], 'is above max, so nothing can hold; swap them');
  if (findings.errors.length > errors) return undefined;
  const condition = {
    ...(receivers !== undefined && { receivers: [receivers].flat() }),
    ...(session !== undefined && { session }),
    ...(link !== undefined && { link: typeof link === 'object' ? `${link.from} → ${link.to}` : String(link) }),
    ...(cell !== undefined && { cell }),
    figure: subject.figure,
    ...(relativeTo !== undefined && { relativeTo }),
    unit: relativeTo === undefined ? (unit ?? (min?.unit || max?.unit || '')) : 'fraction',
    over,
    ...(min && { min: min.value }),
    ...(max && { max: max.value }),
  };
  return { condition, rows: subject.rows, ids, hosts, worse: subject.worse };
}

function hostsOf(names: readonly string[], nodes: NodeTable): readonly number[] {
  return names.length === 1 ? nodes.find(names[0]) : [...new Set(names.flatMap((name) => nodes.find(name)))];
}

/** The one that it names, or those that its receivers are in. */
function sessionsOf({ session, receivers }: Declared, path: Path, tables: Context): SessionSpec[] {
  const { sessions, nodes, findings } = tables;
  const named = sessions.filter(({ name }) => session === undefined || name === session);
  if (named.length === 0 && session !== undefined) {
    const names = sessions.map(({ name }) => name);
    findings.error([...path, 'session'], `unknown session "${session}"; ${suggest(session, names)}`);
    return [];
  }
  if (receivers === undefined) return named;
  const audiences = named.map(tables.audienceOf);
  const hosts = [receivers].flat().flatMap((name, index) => {
    const ids = nodes.lookUpHosts(name, [...path, 'receivers', index]);
    if (ids.length > 0 && !ids.some((id) => audiences.some((audience) => audience.has(id)))) {
      const what = session === undefined ? 'any session' : `"${session}"`;
      findings.error([...path, 'receivers', index], `"${name}" does not receive ${what}; name a receiver`);
    }
    return ids;
  });
  return named.filter((_, index) => hosts.some((host) => audiences[index].has(host)));
}

function subjectsOf(rows: Rows, sessions: readonly SessionSpec[]): Subject[] {
  const subjectOf = ({ name, unit, better }: Descriptor, unstated: Subject['worse']): Subject => {
    return { rows, figure: name, unit, worse: better ? [better === 'higher' ? 'lower' : 'higher'] : unstated };
  };
  const standard = rows === 'flows' ? [] : SUMMARY_FIGURES[rows];
  const side = rows === 'receivers' ? 'receiver' : rows === 'flows' ? 'session' : undefined;
  const protocols = [...new Set(sessions.map(({ protocol }) => protocol))];
  const own = protocols.flatMap(({ figureKinds }) => under('figures', side && describeFigures(figureKinds?.[side])));
  return [...standard.map((one) => subjectOf(one, [])), ...own.map((one) => subjectOf(one, EITHER_WAY))];
}

/** A session's figure is that of each receiver or flow, or else its own. A protocol's need no `figures.` before them. */
function findSubject(
  declared: Declared,
  sessions: readonly SessionSpec[],
  path: Path,
  findings: Findings,
): Subject | undefined {
  const { figure, link, cell, receivers } = declared;
  const ofSessions: Rows[] = receivers === undefined ? ['receivers', 'sessions', 'flows'] : ['receivers', 'flows'];
  const lists: Rows[] = link !== undefined ? ['links'] : cell !== undefined ? ['cells'] : ofSessions;
  const subjects = lists.flatMap((rows) => subjectsOf(rows, sessions));
  const found = [figure, `figures.${figure}`].flatMap((name) => subjects.filter((subject) => subject.figure === name));
  if (found.length > 0) {
    if (
      !/^(psnr|video\.)/.test(found[0].figure) ||
      sessions.some(({ video, protocol }) => video || !protocol.figureKinds)
    )
      return found[0];
    findings.error(path, 'exists only with real video; add video: true to the session');
    return undefined;
  }
  if (figure.startsWith('figures.') && sessions.some(({ protocol }) => protocol.figureKinds === undefined)) {
    return { rows: 'receivers', figure, unit: undefined, worse: EITHER_WAY };
  }
  const names = [...new Set(subjects.map((subject) => subject.figure))];
  const within = names.filter((name) => name.startsWith(`${figure}.`));
  const spelt = figure.startsWith('figures.') ? names : names.map((name) => name.replace(/^figures\./, ''));
  const advice = within.length > 0 ? `use one of ${within.join(', ')}` : suggest(figure, spelt);
  findings.error(path, `unknown figure "${figure}"; ${advice}`);
  return undefined;
}

function referenceOf(
  declared: Declared,
  subject: Subject,
  sessions: readonly SessionSpec[],
  path: Path,
  tables: Context,
): Condition['relativeTo'] {
  const { relativeTo } = declared;
  const place = [...path, 'relativeTo'];
  if (typeof relativeTo === 'string') {
    const other = findSubject({ ...declared, figure: relativeTo }, sessions, place, tables.findings);
    if (other === undefined || (other.rows === subject.rows && other.unit === subject.unit)) return other?.figure;
    tables.findings.error(
      place,
      `"${relativeTo}" is not of the same kind and unit as ${subject.figure}; name one that is`,
    );
  } else if (relativeTo !== undefined) {
    if (subject.rows !== 'receivers' && subject.rows !== 'flows')
      tables.findings.error(place, "a session divides only a receiver's figure; name a figure");
    else if (sessionsOf({ ...declared, ...relativeTo, receivers: undefined }, place, tables).length > 0)
      return relativeTo;
  }
  return undefined;
}

function idsOf(declared: Declared, sessions: readonly SessionSpec[], path: Path, tables: Tables): number[] {
  const { links, findings } = tables;
  const { link, cell } = declared;
  if (link !== undefined) return [...links.find(link, [...path, 'link'])];
  if (cell !== undefined) {
    const cells = links.cells.cells.filter(({ name, group }) => name === cell || group === cell);
    if (cells.length === 0)
      findings.error([...path, 'cell'], `unknown cell "${cell}"; ${suggest(cell, [...links.cells.names])}`);
    return cells.map(({ id }) => id);
  }
  return sessions.map(({ id }) => id);
}

function readBound(
  given: string | number | undefined,
  unit: string | undefined,
  path: Path,
  findings: Findings,
): { value: number; unit: string } | undefined {
  if (given === undefined) return undefined;
  const text = String(given).trim();
  // Nothing is the same in every unit.
  if (text === '0') return { value: 0, unit: unit ?? '' };
  const readings = (unit === undefined ? Object.keys(READERS) : [unit]).map((one) => ({
    ...(one === 'ratio' ? readRatio : READERS[one])(text),
    unit: one,
  }));
  const [first] = readings;
  const read = readings.find((reading) => 'value' in reading);
  if (read === undefined && 'problem' in first) findings.error(path, first.problem);
  return read;
}
