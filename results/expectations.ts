import { type Condition, excessOver, type ExpectationSpec } from '../core/expectation.ts';
import type { Network } from '../core/network.ts';
import { percentile } from './outcome.ts';
import type { ExpectationSummary, ReceiverSummary, Summary } from './summary.ts';

interface Member {
  readonly name: string;
  readonly value: number | null;
}

/** A visitor can be gone again before a packet could have come. This is for all its visits together. */
const BRIEF_SECONDS = 1;

/** Whether a receiver that churns or zaps was hardly there, on a live path, so that a lacking figure tells of no fault. */
export function isPasserBy({ flows, sessions, nodes }: Network): (receiver: ReceiverSummary) => boolean {
  const visitors = new Set(
    flows.flatMap(({ session, visits }) =>
      Array.from(visits?.keys() ?? [], (host) => `${sessions[session].name}\n${nodes[host].name}`),
    ),
  );
  return ({ session, host, activeTime, visits, lostTo, pathCapacity }) =>
    visitors.has(`${session}\n${host}`) &&
    (visits === 0 || (activeTime <= BRIEF_SECONDS && lostTo.down === 0 && pathCapacity > 0));
}

function figureAt(row: object, figure: string): number | null | undefined {
  const found = figure
    .split('.')
    .reduce<unknown>((inner, key) => inner && (inner as Record<string, unknown>)[key], row);
  return typeof found === 'number' || found === undefined ? found : null;
}

/** Leaves out sessions whose protocol has no such figure, and receivers whose picture is not rebuilt. */
function receiversFor(
  { ids, sessions, condition: { figure } }: ExpectationSpec,
  network: Network,
  summary: Summary,
): ReceiverSummary[] {
  return sessions.flatMap((id) => {
    const { name, video } = network.sessions[id];
    const judged = video && /^(psnr|video\.)/.test(figure) ? ids.filter((host) => video.watched.has(host)) : ids;
    const hosts = new Set(judged.map((host) => network.nodes[host].name));
    const all = summary.receivers.filter(({ session }) => session === name);
    return all.some((row) => figureAt(row, figure) !== undefined) ? all.filter(({ host }) => hosts.has(host)) : [];
  });
}

/** A ratio to nothing, or to a figure that is lacking, is itself lacking. */
function readerOf({ figure, relativeTo }: Condition, summary: Summary): (row: object) => number | null {
  const peers = summary.receivers.filter(
    ({ session }) => typeof relativeTo === 'object' && session === relativeTo.session,
  );
  const peersMean = peers.reduce((sum, row) => sum + (figureAt(row, figure) ?? NaN), 0) / peers.length;
  return (row) => {
    const divisor =
      relativeTo === undefined ? 1 : typeof relativeTo === 'string' ? figureAt(row, relativeTo) : peersMean;
    const value = (figureAt(row, figure) ?? NaN) / (divisor ?? NaN);
    return Number.isFinite(value) ? value : null;
  };
}

function membersOf(spec: ExpectationSpec, network: Network, summary: Summary): { members: Member[]; leftOut: number } {
  const valueOf = readerOf(spec.condition, summary);
  const member = (name: string, row: object): Member => ({ name, value: valueOf(row) });
  const ofRows = <Row extends object>(
    rows: readonly Row[],
    nameOf: (row: Row) => string,
    ids = spec.ids,
  ): ReturnType<typeof membersOf> => ({
    members: ids.map((id) => member(nameOf(rows[id]), rows[id])),
    leftOut: 0,
  });
  if (spec.rows === 'links') return ofRows(summary.links, ({ from, to }) => `${from} → ${to}`);
  if (spec.rows === 'cells') return ofRows(summary.cells ?? [], ({ name }) => name);
  if (spec.rows === 'sessions') return ofRows(summary.sessions, ({ name }) => name);
  const rows = receiversFor(spec, network, summary);
  // A plug-in that does not describe its figures may have meant the sender's.
  if (rows.length === 0 && spec.condition.receivers === undefined)
    return ofRows(summary.sessions, ({ name }) => name, spec.sessions);
  const passedBy = isPasserBy(network);
  const members = rows.flatMap((row) => {
    const found = member(spec.sessions.length > 1 ? `${row.host} in ${row.session}` : row.host, row);
    return found.value === null && passedBy(row) ? [] : found;
  });
  return { members, leftOut: rows.filter((row) => row.visits > 0 || !passedBy(row)).length - members.length };
}

function judge(condition: Condition, members: readonly Member[], leftOut: number): ExpectationSummary {
  const { over } = condition;
  const excess = (value: number | null): number => excessOver(condition, value);
  const worst = members.reduce((a, b) => (excess(b.value) > excess(a.value) ? b : a), members[0]) as Member | undefined;
  const sorted = Float64Array.from(members, ({ value }) => value ?? NaN).sort();
  const aggregates = {
    each: () => worst?.value,
    mean: () => sorted.reduce((sum, value) => sum + value, 0) / sorted.length,
    min: () => sorted[0],
    max: () => sorted.at(-1),
    p95: () => percentile(sorted, 0.95),
  };
  const value = (worst?.value ?? null) === null ? null : (aggregates[over]() as number);
  return {
    ...condition,
    holds: excess(value) <= 0,
    value,
    worst: worst ?? null,
    counted: members.length,
    outside: members.filter((one) => excess(one.value) > 0).length,
    leftOut,
  };
}

/** Judges the scenario's `expect` by the figures that the summary has now. */
export function withExpectations(network: Network, summary: Summary): Summary {
  if (network.expectations.length === 0) return summary;
  const expectations = network.expectations.map((spec) => {
    const { members, leftOut } = membersOf(spec, network, summary);
    return judge(spec.condition, members, leftOut);
  });
  return { ...summary, expectations };
}

export const hasFailedExpectation = ({ expectations = [] }: Summary): boolean =>
  expectations.some(({ holds }) => !holds);
