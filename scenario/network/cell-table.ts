import { FRAME_RATES } from '../../core/airtime.ts';
import type { CellSpec, LinkPhase } from '../../core/network.ts';
import { withCommas } from '../../core/units.ts';
import { lackedRate } from '../cell-schema.ts';
import type { Findings, Path } from '../input/findings.ts';
import { descriptorOf, keysIn } from '../link-keys.ts';
import type { LinkSettings } from '../link-schema.ts';
import type { CellDeclaration, Declaration, EventSettings } from '../schema.ts';
import type { LinkChange, LinkChanges } from './link-changes.ts';
import { type NodeTable, pairUp } from './node-table.ts';
import { FIRST_PHASE } from './phases.ts';

/** Where the links between access points and stations go. */
interface StationLinks {
  add(name: string, from: number, to: number, phases: LinkPhase[], cell: number): number;
  between(one: number, other: number): number | undefined;
}

interface DraftCell extends CellSpec {
  readonly links: number[];
  readonly phases: LinkPhase[];
}

/** One item of a cell's `stations`. */
export interface StationEntry {
  readonly settings: Exclude<CellDeclaration['stations'], string>[number] & object;
  readonly path: Path;
  /** From the access point. */
  readonly links: number[];
}

/** One item of `cells`. It makes a cell for each of a group of access points. */
export interface CellEntry {
  readonly settings: CellDeclaration;
  readonly path: Path;
  readonly cells: readonly DraftCell[];
  readonly stations: StationEntry[];
}

/** The cells, whose stations each have a link to their access point. */
export class CellTable {
  readonly cells: DraftCell[] = [];
  readonly entries: CellEntry[] = [];
  private readonly byName = new Map<string, readonly DraftCell[]>();
  /** By station. */
  private readonly homes = new Map<number, DraftCell>();

  constructor(
    declaration: Declaration,
    private readonly nodes: NodeTable,
    private readonly table: StationLinks,
    private readonly changes: LinkChanges,
    private readonly findings: Findings,
  ) {
    const linkNames = new Set(declaration.links.map(({ name }) => name));
    for (const [index, cell] of declaration.cells?.entries() ?? []) this.declare(cell, ['cells', index], linkNames);
  }

  get names(): Iterable<string> {
    return this.byName.keys();
  }

  has(name: string): boolean {
    return this.byName.has(name);
  }

  /** From the access point to each station, if this is a cell's name. */
  linksOf(name: string): number[] | undefined {
    return this.byName.get(name)?.flatMap(({ links }) => links);
  }

  /** What an event does to each of its stations' links. It does the same both ways. */
  changeOf(set: EventSettings, path: Path, namesCell: boolean): LinkChange {
    const { findings } = this;
    const settings: Record<string, unknown> = {};
    for (const key of keysIn(set)) {
      const { notInCell } = descriptorOf(key);
      if (notInCell === undefined) settings[key] = set[key];
      else findings.error([...path, key], notInCell);
    }
    if (set.reverse)
      findings.error([...path, 'reverse'], "a station's settings hold both ways; move them out of reverse");
    if (set.multicastRate !== undefined && !namesCell) {
      findings.error([...path, 'multicastRate'], "is the whole cell's; give the cell's name as the event's link");
    }
    if (set.rate !== undefined && set.bandwidth !== undefined) {
      findings.error([...path, 'bandwidth'], "is a station's rate too; give one of them");
    }
    const bandwidth = set.rate ?? set.bandwidth;
    if (bandwidth !== undefined && !FRAME_RATES.includes(bandwidth)) {
      findings.error([...path, set.rate === undefined ? 'bandwidth' : 'rate'], lackedRate(bandwidth));
    }
    return this.bothWays({ ...settings, bandwidth }, path);
  }

  /** The lists of phases of the broadcast frames, for each of the cells of this name. */
  broadcastPhases(name: string): LinkPhase[][] {
    return this.byName.get(name)?.map(({ phases }) => phases) ?? [];
  }

  private bothWays(settings: LinkSettings, path: Path): LinkChange {
    if (settings.loss && 'retries' in settings.loss && settings.loss.retries > 0) {
      const message = "a cell resends unicast frames by itself; remove this, or give the cell's own retries";
      this.findings.error([...path, 'loss', 'retries'], message);
    }
    return this.changes.of(settings, path).forward;
  }

  private declare(settings: CellDeclaration, path: Path, linkNames: ReadonlySet<string | undefined>): void {
    const { name = settings.accessPoint, multicast, multicastRate, retries } = settings;
    const { rate, loss, delay, queue, leaveLatency } = settings;
    const common = { ...FIRST_PHASE, ...this.bothWays({ bandwidth: rate, loss, delay, queue, leaveLatency }, path) };
    const accessPoints = this.findAccessPoints(settings.accessPoint, [...path, 'accessPoint']);
    const cells = accessPoints.map((accessPoint, index): DraftCell => {
      const phases = [{ ...common, bandwidth: multicastRate, loss: undefined }];
      const own = accessPoints.length > 1 ? `${name}-${index + 1}` : name;
      return {
        id: this.cells.length + index,
        name: own,
        group: name,
        accessPoint,
        links: [],
        multicast,
        retries,
        phases,
      };
    });
    const names = new Map([[name, cells], ...cells.map((cell) => [cell.name, [cell]] as [string, DraftCell[]])]);
    const taken = [...names.keys()].find((one) => this.byName.has(one) || linkNames.has(one));
    if (taken !== undefined) {
      const both = linkNames.has(taken) ? 'a link and a cell' : 'two cells';
      this.findings.error([...path, 'name'], `${both} are named "${taken}"; give each a name of its own`);
    }
    for (const [one, named] of names) this.byName.set(one, named);
    for (const cell of cells) this.cells.push(cell);

    const entry: CellEntry = { settings, path, cells, stations: [] };
    this.entries.push(entry);
    for (const [index, given] of [settings.stations].flat().entries()) {
      const station = typeof given === 'string' ? { hosts: given } : given;
      this.seat(entry, { settings: station, path: [...path, 'stations', index], links: [] }, common);
    }
  }

  private findAccessPoints(name: string, path: Path): readonly number[] {
    const ids = this.nodes.lookUp(name, path);
    if (ids.length === 0 || this.nodes.nodes[ids[0]].role === 'router') return ids;
    this.findings.error(path, `"${name}" is a host, and an access point is a router; move it to routers`);
    return [];
  }

  private seat({ cells, stations }: CellEntry, entry: StationEntry, common: LinkPhase): void {
    const { path, settings, links } = entry;
    const phases = [
      { ...common, ...this.bothWays({ bandwidth: settings.rate, loss: settings.loss, up: settings.up }, path) },
    ];
    const hosts = [settings.hosts].flat().flatMap((name) => this.findStations(name, path));
    stations.push(entry);
    if (hosts.length > 0 && hosts.length < cells.length) {
      const reason = `${withCommas(cells.length)} access points share ${withCommas(hosts.length)} of these stations`;
      return this.findings.error(path, `a station can be in one cell only, and ${reason}; name one access point`);
    }
    for (const [index, host] of pairUp([...cells.keys()], hosts)) {
      const cell = cells[index];
      const objection = this.objectionTo(host, cell);
      if (objection !== undefined) return this.findings.error(path, objection);
      this.homes.set(host, cell);
      const link = this.table.add(cell.name, cell.accessPoint, host, phases, cell.id);
      this.table.add(cell.name, host, cell.accessPoint, phases, cell.id);
      links.push(link);
      cell.links.push(link);
    }
  }

  private findStations(name: string, path: Path): readonly number[] {
    const ids = this.nodes.lookUp(name, path);
    if (ids.length === 0 || this.nodes.nodes[ids[0]].role !== 'router') return ids;
    this.findings.error(path, `"${name}" is a router, and a station is a host; name a host, or join it with a link`);
    return [];
  }

  private objectionTo(host: number, cell: DraftCell): string | undefined {
    const [station, accessPoint] = [host, cell.accessPoint].map((node) => this.nodes.nodes[node].name);
    const home = this.homes.get(host);
    if (home === cell) return `"${station}" is listed twice in the cell "${cell.name}"; remove one`;
    if (home !== undefined) {
      return `"${station}" is in two cells, "${home.name}" and "${cell.name}"; a station can be in one only, so remove it from the other`;
    }
    if (this.table.between(cell.accessPoint, host) === undefined) return undefined;
    return `a link already joins "${accessPoint}" and "${station}"; the cell joins them, so remove that link`;
  }
}
