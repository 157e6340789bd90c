import { readerOf } from '../core/descriptor.ts';
import type { Condition, ExpectationSpec } from '../core/expectation.ts';
import { addToGroup } from '../core/group-by.ts';
import type { FlowSpec, Network } from '../core/network.ts';
import { type Attendance, attendanceOf } from './attendance.ts';
import type { Summary } from './summary.ts';

/** A receiver, flow, session, link or cell that an expectation judges. */
export interface Member {
  readonly name: string;
  readonly row: object;
  /** Too briefly present to be blamed for a figure that it lacks. */
  readonly passedBy: boolean;
  readonly neverCame: boolean;
  readonly gotNothing: boolean;
}

/** Members by their host's id. A host can be in several flows of a session. */
type ByHost = ReadonlyMap<number, readonly Member[]>;

const plain = (name: string, row: object): Member => ({
  name,
  row,
  passedBy: false,
  neverCame: false,
  gotNothing: false,
});

/** A flow or a session is what all its receivers are. */
function memberOf(name: string, row: object, receivers: readonly Attendance[]): Member {
  const came = receivers.filter(({ neverCame }) => !neverCame);
  const stayed = came.filter(({ passedBy }) => !passedBy);
  const gotNothing = stayed.length > 0 && stayed.every((one) => one.gotNothing);
  return { name, row, neverCame: came.length === 0, passedBy: stayed.length === 0, gotNothing };
}

function remembered<Item>(known: Map<string, Item>, key: string, make: () => Item): Item {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as Item;
}

/** Finds whom each expectation is about. What several ask for is worked out once. */
export class ExpectationMembers {
  /** By session, and then by flow. */
  private readonly audiences: Map<FlowSpec, Attendance[]>[];
  private readonly lists = new Map<string, ByHost>();
  private readonly having = new Map<string, boolean>();

  constructor(
    private readonly network: Network,
    private readonly summary: Summary,
  ) {
    this.audiences = network.sessions.map(() => new Map());
    for (const one of attendanceOf(network, summary)) addToGroup(this.audiences[one.flow.session], one.flow, one);
  }

  of({ rows, hosts, ids, condition }: ExpectationSpec): Member[] {
    const { links, cells = [], sessions } = this.summary;
    if (rows === 'links') return ids.map((id) => plain(`${links[id].from} → ${links[id].to}`, links[id]));
    if (rows === 'cells') return ids.map((id) => plain(cells[id].name, cells[id]));
    if (rows === 'sessions') return ids.map((id) => plain(sessions[id].name, sessions[id]));
    const found = (list: 'receivers' | 'flows'): Member[] =>
      ids.flatMap((id) => {
        const members = this.inSession(list, id, condition, hosts);
        const session = sessions[id].name;
        return ids.length === 1
          ? members
          : members.map((one) => (one.name === session ? one : { ...one, name: `${one.name} in ${session}` }));
      });
    const members = found(rows);
    // A plug-in that does not describe its figures may have meant the sender's.
    const isLacking = members.every(({ row }) => readerOf(condition.figure)(row) === undefined);
    const ofSenders = isLacking && condition.figure.startsWith('figures.') ? found('flows') : [];
    return ofSenders.length > 0 ? ofSenders : members;
  }

  /** None if the session's protocol has no such figure. Receivers whose picture is not rebuilt have none of its figures. */
  inSession(list: 'receivers' | 'flows', id: number, { figure }: Condition, hosts?: readonly number[]): Member[] {
    const byHost = remembered(this.lists, `${list} ${id}`, () => this.listOf(list, id));
    const applies = remembered(this.having, `${list} ${id} ${figure}`, () => {
      const [all, read] = [[...byHost.values()].flat(), readerOf(figure)];
      const isDead = all.every(({ gotNothing, passedBy }) => gotNothing || passedBy);
      return isDead || all.some(({ row }) => read(row) !== undefined);
    });
    if (!applies) return [];
    const { video } = this.network.sessions[id];
    const isJudged = (host: number): boolean => !video || !/^(psnr|video\.)/.test(figure) || video.watched.has(host);
    const members: Member[] = [];
    for (const host of hosts ?? byHost.keys()) if (isJudged(host)) members.push(...(byHost.get(host) ?? []));
    return list === 'flows' ? [...new Set(members)] : members;
  }

  private listOf(list: 'receivers' | 'flows', id: number): ByHost {
    const session = this.summary.sessions[id];
    const byHost = new Map<number, Member[]>();
    const senders = new Set(Array.from(this.audiences[id].keys(), ({ sender }) => sender));
    for (const [index, [flow, receivers]] of [...this.audiences[id]].entries()) {
      const [{ host, sender }] = receivers.map(({ row }) => row);
      const ends = flow.multicast ? sender : senders.size > 1 ? `${sender} → ${host}` : host;
      const ofFlow =
        list === 'flows' && memberOf(session.flows ? ends : session.name, session.flows?.[index] ?? session, receivers);
      for (const one of receivers) {
        const member = ofFlow || memberOf(one.row.host, one.row, [one]);
        addToGroup(byHost, one.node, member);
      }
    }
    return byHost;
  }
}
