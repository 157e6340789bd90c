import type { Visit } from '../../core/network.ts';
import { drawExponential, RandomStream } from '../../core/random.ts';
import type { Time } from '../../core/time.ts';
import { withCommas } from '../../core/units.ts';
import type { Findings, Path } from '../input/findings.ts';
import { LIMITS } from '../limits.ts';
import { type Declaration, type SessionDeclaration, sessionName } from '../schema.ts';
import { suggest } from '../suggest.ts';
import type { NodeTable } from './node-table.ts';

type Churn = NonNullable<SessionDeclaration['churn']>;

function shared(some: readonly Visit[], others: readonly Visit[]): Visit[] {
  const both: Visit[] = [];
  for (let one = 0, other = 0; one < some.length && other < others.length;) {
    const [start, stop] = [Math.max(some[one][0], others[other][0]), Math.min(some[one][1], others[other][1])];
    if (start < stop) both.push([start, stop]);
    if (some[one][1] === stop) one++;
    else other++;
  }
  return both;
}

/** When the receivers that churn or zap are present. A host's draws depend on the seed and its name alone. */
export class VisitPlan {
  /** By session, and then by host. */
  private readonly tunedIn = new Map<number, Map<number, Visit[]>>();
  private count = 0;

  constructor(
    private readonly declaration: Declaration,
    private readonly nodes: NodeTable,
    private readonly findings: Findings,
  ) {
    for (const index of declaration.zapping?.keys() ?? []) this.addZapping(index);
  }

  get pastLimit(): boolean {
    return this.count > LIMITS.visits;
  }

  /** Undefined if all of them stay from their start on. */
  of(session: number, receivers: ReadonlyMap<number, Time>, stop: Time): Map<number, readonly Visit[]> | undefined {
    const { churn } = this.declaration.sessions[session];
    const tunedIn = this.tunedIn.get(session);
    const visits = new Map<number, readonly Visit[]>();
    for (const [host, start] of churn || tunedIn ? receivers : []) {
      const tuned = tunedIn?.get(host);
      const present = churn ? this.churning(host, churn, start, stop, ['sessions', session]) : [[start, stop] as const];
      if (churn || tuned) visits.set(host, tuned ? shared(present, tuned) : present);
    }
    return visits.size > 0 ? visits : undefined;
  }

  private churning(host: number, { stay, away }: Churn, from: Time, to: Time, path: Path): Visit[] {
    const random = new RandomStream(this.declaration.seed, 'churn', this.nodes.nodes[host].name);
    const visits: Visit[] = [];
    for (let start = from; start < to && this.admit([...path, 'churn']);) {
      const stop = start + Math.ceil(drawExponential(random, stay));
      if (stop > start) visits.push([start, Math.min(stop, to)]);
      start = stop + Math.ceil(drawExponential(random, away));
    }
    return visits;
  }

  private addZapping(index: number): void {
    const { declaration, findings, nodes } = this;
    const { hosts, sessions: listed, stay } = (declaration.zapping ?? [])[index];
    const path = ['zapping', index];
    const names = declaration.sessions.map(sessionName);
    const sessions = listed.map((name, place) => {
      const at = [...path, 'sessions', place];
      if (!names.includes(name)) findings.error(at, `unknown session "${name}"; ${suggest(name, names)}`);
      else if (listed.indexOf(name) < place) findings.error(at, `"${name}" is listed twice; remove one`);
      return names.indexOf(name);
    });
    if (sessions.includes(-1) || new Set(sessions).size < sessions.length) return;
    const audiences = sessions.map(
      (session) => new Set([declaration.sessions[session].receivers].flat().flatMap((name) => nodes.find(name))),
    );
    for (const [place, name] of [hosts].flat().entries()) {
      const at = [...path, 'hosts', place];
      for (const host of nodes.lookUpHosts(name, at)) {
        const lacking = audiences.findIndex((audience) => !audience.has(host));
        const taken = sessions.findIndex((session) => this.tunedIn.get(session)?.has(host));
        const who = `"${nodes.nodes[host].name}"`;
        if (lacking >= 0)
          findings.error(at, `${who} does not receive "${listed[lacking]}"; add it to that session's receivers`);
        else if (taken >= 0) findings.error(at, `${who} already zaps to "${listed[taken]}"; list it once`);
        if (lacking >= 0 || taken >= 0 || this.pastLimit) break;
        this.zap(host, sessions, stay, path);
      }
    }
  }

  /** It begins in any of the sessions, and each change is to any of the others. */
  private zap(host: number, sessions: readonly number[], stay: Time, path: Path): void {
    const random = new RandomStream(this.declaration.seed, 'zapping', this.nodes.nodes[host].name);
    const visits = sessions.map((session): Visit[] => {
      if (!this.tunedIn.has(session)) this.tunedIn.set(session, new Map());
      return this.tunedIn.get(session)?.set(host, []).get(host) as Visit[];
    });
    let channel = Math.floor(random.next() * sessions.length);
    for (let start = 0; start < this.declaration.duration && this.admit([...path, 'stay']);) {
      const stop = start + Math.ceil(drawExponential(random, stay));
      visits[channel].push([start, stop]);
      channel = (channel + 1 + Math.floor(random.next() * (sessions.length - 1))) % sessions.length;
      start = stop;
    }
  }

  private admit(path: Path): boolean {
    if (this.count++ === LIMITS.visits) {
      const advice = 'let them stay longer, or shorten the run';
      this.findings.error(
        path,
        `the receivers pass the limit of ${withCommas(LIMITS.visits)} visits in all; ${advice}`,
      );
    }
    return !this.pastLimit;
  }
}
