import * as z from 'zod';
import { describeProblem, InputError, type Problem } from '../core/errors.ts';
import type { Network } from '../core/network.ts';
import type { AnyProtocol } from '../core/protocol.ts';
import { isPlainObject } from '../core/value.ts';
import { cbr } from '../protocols/cbr/cbr.ts';
import { BUILT_IN_PROTOCOLS } from '../protocols/registry.ts';
import { withEncodedVideo } from './encoded-video.ts';
import { ForeignParams } from './foreign-params.ts';
import { applyChange } from './input/apply-change.ts';
import { type Finding, Findings, type Path } from './input/findings.ts';
import { type FileReader, fileName, NamedFiles } from './input/named-files.ts';
import { readParams, type SessionParams } from './input/read-params.ts';
import { skeletonOf } from './input/skeleton.ts';
import { tidy, withoutExtensions, withoutUndefined } from './input/tidy.ts';
import { validateAsTyped } from './input/validate.ts';
import { YamlDocument } from './input/yaml-document.ts';
import { LIMITS } from './limits.ts';
import { addPrograms } from './network/add-programs.ts';
import { buildNetwork } from './network/build-network.ts';
import { LinkChanges } from './network/link-changes.ts';
import type { LoadOptions, Scenario, ScenarioBundle } from './scenario.ts';
import { type Declaration, scenarioSchema, sessionName } from './schema.ts';
import { loadSwapped, spelledOut } from './swap-protocol.ts';
import { reviewDetours } from './warnings/review-routes.ts';
import { reviewScenario } from './warnings/review-scenario.ts';

const MOST_PROBLEMS = 100;
/** Without sessions, `duration` only bounds the events. */
const SESSIONLESS_DURATION = '1h';

/** YAML or JSON, and the path by which messages name it; or data. */
export type ScenarioSource =
  { readonly text: string; readonly source: string; readonly warning?: Problem } | { readonly data: object };

/** A scenario's data, and what is known of where it came from. */
interface Origin {
  readonly data: unknown;
  readonly name: string;
  readonly files: NamedFiles;
  readonly problems?: readonly Problem[];
  readonly warning?: Problem;
  locate(finding: Finding): Problem;
}

interface Built extends NonNullable<ReturnType<typeof buildNetwork>> {
  readonly declaration: Declaration;
  readonly params: readonly SessionParams[];
}

/** Reads and checks a scenario, with no I/O of its own. All its mistakes come in one InputError. */
export function readScenario(
  source: ScenarioSource,
  reader: FileReader | NamedFiles,
  options: LoadOptions = {},
): Scenario {
  const origin = originOf(source, reader instanceof NamedFiles ? reader : new NamedFiles(reader));
  const { set: given = [], protocols = [] } = options;
  const set = given.flatMap((change) => spelledOut(change));
  const loadWith = (removals: readonly string[]): Scenario =>
    load(origin, { ...options, set: [...given, ...removals] });
  if (!set.some((change) => /^sessions\..+\.protocol\s*=/.test(change.trim()))) return loadWith([]);
  return loadSwapped(set, new ForeignParams(origin.data, [...BUILT_IN_PROTOCOLS, ...protocols], [set]), loadWith)
    .scenario;
}

function load(origin: Origin, options: LoadOptions): Scenario {
  const { built, findings, place } = resolve(origin, options);
  const { declaration, params, network, links } = built;
  const { programs } = options;
  reviewScenario(declaration, programs?.length ? { ...network, openEnded: true } : network, links, findings);
  const opened = programs?.length ? addPrograms(network, programs, declaration) : { network, warnings: [] };
  reviewDetours(declaration, opened.network, links, findings);
  return {
    network: opened.network,
    bundle: { resolved: spell(declaration, params), files: origin.files.bundled },
    warnings: [
      ...(origin.warning ? [origin.warning] : []),
      ...findings.warnings.slice(0, MOST_PROBLEMS).map(place),
      ...opened.warnings,
    ],
  };
}

/** Builds the very network that the bundle was made from. */
export function readBundle(
  { resolved, files }: ScenarioBundle,
  protocols: readonly AnyProtocol[],
  unpack: FileReader['unpack'],
): Network {
  const origin = originOf({ data: resolved }, NamedFiles.ofBundle(files, unpack));
  return withEncodedVideo(resolve(origin, { protocols }).built.network, files);
}

function originOf(given: ScenarioSource, files: NamedFiles): Origin {
  if ('data' in given) return { data: given.data, name: 'scenario', files, locate: ({ message }) => ({ message }) };
  const document = new YamlDocument(given.text, given.source);
  return {
    data: document.data,
    name: fileName(given.source)
      .replace(/(?<=.)\.[^.]*$/s, '')
      .replace(/\p{Cc}/gu, ' ')
      .trim()
      .normalize('NFC')
      .slice(0, LIMITS.nameLength),
    files,
    problems: document.problems,
    warning: given.warning,
    locate: (finding) => document.locate(finding),
  };
}

function resolve(
  origin: Origin,
  { set = [], seed, protocols = [], programs }: LoadOptions,
): { built: Built; findings: Findings; place: Origin['locate'] } {
  if (!isPlainObject(origin.data)) {
    const message = 'this is not a scenario, which has the keys duration, hosts, links and sessions';
    throw new InputError([origin.locate({ path: [], message })]);
  }
  if ('scenario' in origin.data && !('links' in origin.data)) {
    const message = 'this is a sweep, not a scenario; run it with "layercast sweep"';
    throw new InputError([origin.locate({ path: ['scenario'], message, atKey: true })]);
  }
  let data = withoutExtensions(origin.data);
  const changed: { source: string; path: Path }[] = [];
  for (const change of seed === undefined ? set : [...set, `seed=${seed}`]) {
    const result = applyChange(data, spelledOut(change)[0]);
    data = result.data;
    changed.unshift({ source: `--set ${change}`, path: result.path });
  }
  const { name, ...unnamed } = data as Record<string, unknown>;
  data = { name: (name ?? '') === '' ? origin.name || 'scenario' : name, ...unnamed };
  const place = (finding: Finding): Problem => {
    const message = finding.path.length > 0 ? `${finding.path.join('.')}: ${finding.message}` : finding.message;
    const flag = changed.find(
      ({ path }) => startsWith(finding.path, path) || (finding.atKey && startsWith(path, finding.path)),
    );
    return flag ? { source: flag.source, message } : origin.locate({ ...finding, message });
  };

  const findings = new Findings();
  const changes = new LinkChanges(origin.files, findings);
  const tidied = tidy(data) as { duration?: unknown; sessions?: unknown };
  const { sessions = [] } = tidied;
  if (Array.isArray(sessions) && sessions.length === 0) {
    tidied.duration ??= SESSIONLESS_DURATION;
    const message = 'there are none, so nothing would be sent; add one, or run real programs with "layercast exec"';
    if (programs === undefined) findings.error(['sessions'], message);
  }
  const built = build(tidied, [...BUILT_IN_PROTOCOLS, ...protocols], changes, findings);
  const problems = [...(origin.problems ?? []), ...findings.errors.slice(0, MOST_PROBLEMS).map(place)];
  if (built === undefined || problems.length + changes.problems.length > 0) {
    const more = findings.errors.length > MOST_PROBLEMS ? [{ message: 'more mistakes follow; mend these first' }] : [];
    throw new InputError([...inFileOrder(problems), ...changes.problems, ...more]);
  }
  return { built, findings, place };
}

function build(
  data: unknown,
  protocols: readonly AnyProtocol[],
  changes: LinkChanges,
  findings: Findings,
): Built | undefined {
  const declaration = withoutUndefined(validateAsTyped(scenarioSchema, data, findings));
  const { sessions } = data as { sessions: unknown };
  const params = (Array.isArray(sessions) ? sessions : []).map((session, index) =>
    readParams(session, index, protocols, findings),
  );
  if (declaration !== undefined && params.every((session) => session !== undefined)) {
    const expanded = buildNetwork(declaration, params, changes, findings);
    return expanded && { declaration, params, ...expanded };
  }
  if (declaration !== undefined) {
    buildWithStandIns(declaration, params, changes, findings);
    return undefined;
  }
  const skeleton = validateAsTyped(scenarioSchema, skeletonOf(data), new Findings());
  if (skeleton !== undefined) {
    const later = new Findings();
    buildWithStandIns(skeleton, [], changes, later);
    findings.errors.push(...later.errors.slice(0, MOST_PROBLEMS));
  }
  return undefined;
}

/** Finds a faulty scenario's other mistakes. A session without `params` loses its video, whose rules follow from them. */
function buildWithStandIns(
  declaration: Declaration,
  params: readonly (SessionParams | undefined)[],
  changes: LinkChanges,
  findings: Findings,
): void {
  const sessions = declaration.sessions.map((session, id) => (params[id] ? session : { ...session, video: undefined }));
  const filled = sessions.map((_, id) => params[id] ?? { protocol: cbr, params: {}, written: {} });
  buildNetwork({ ...declaration, sessions, expect: undefined }, filled, changes, findings);
}

function spell(declaration: Declaration, params: readonly SessionParams[]): ScenarioBundle['resolved'] {
  const sessions = declaration.sessions.map((session, index) => ({
    ...session,
    name: sessionName(session),
    params: params[index].written as Record<string, unknown>,
  }));
  const written = z.encode(scenarioSchema, { ...declaration, $schema: undefined, sessions }, { jitless: true });
  return JSON.parse(JSON.stringify(written)) as ScenarioBundle['resolved'];
}

function startsWith(path: Path, prefix: Path): boolean {
  return prefix.every((step, index) => path[index] === step);
}

/** One for each place, since a second complaint about a value follows from the first. */
function inFileOrder(problems: readonly Problem[]): Problem[] {
  const places = new Map<string, Problem>();
  for (const problem of problems) {
    const key =
      problem.message.includes('is missing') || !problem.line
        ? describeProblem(problem)
        : `${problem.line}:${problem.column}`;
    if (!places.has(key)) places.set(key, problem);
  }
  return [...places.values()].sort((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0));
}
