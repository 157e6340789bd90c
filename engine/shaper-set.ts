import type { Inlet, Observation, Outlet } from '../core/actor.ts';
import type { Agenda } from '../core/agenda.ts';
import type { LinkSpec, Network } from '../core/network.ts';
import type { WirePacket } from '../core/packet.ts';
import type { Records } from '../core/records.ts';
import type { Time } from '../core/time.ts';
import { CellShaper } from '../services/cell/cell-shaper.ts';
import { ExpressLanes } from '../services/linkshaper/express-lanes.ts';
import { FifoShaper } from '../services/linkshaper/fifo-shaper.ts';
import { QueuedShaper } from '../services/linkshaper/queued-shaper.ts';
import type { Shaper } from '../services/linkshaper/wire.ts';
import type { Taps } from './taps.ts';

/** The link shapers that one thread runs. */
export class ShaperSet implements Outlet {
  private readonly lanes: ExpressLanes;
  /** By link. */
  private readonly inlets: Inlet[];
  private readonly shapers: (Shaper | undefined)[];
  private readonly cells: CellShaper[] = [];

  constructor(
    network: Network,
    ids: readonly number[],
    inletOf: (link: LinkSpec) => Inlet,
    agendaOf: (link: LinkSpec) => Agenda,
    { capture = [] }: Taps,
    observe: (observation: Observation) => void,
  ) {
    const capturing = (inlet: Inlet): Inlet => ({
      deliver(time, link, packet) {
        if (!packet.isSignal && time < network.duration) observe({ type: 'capture', time, link, packet });
        inlet.deliver(time, link, packet);
      },
    });
    this.shapers = network.links.map(() => undefined);
    this.inlets = network.links.map(inletOf);
    for (const id of capture) this.inlets[id] = capturing(inletOf(network.links[id]));
    this.lanes = new ExpressLanes(network.links.length);
    for (const id of ids) {
      const link = network.links[id];
      if (link.cell !== undefined) {
        if (this.shapers[id] === undefined) this.addCell(network, link.cell, agendaOf(link));
        continue;
      }
      this.shapers[id] = FifoShaper.suits(link)
        ? new FifoShaper(network, link, this.inlets[id], this.lanes)
        : new QueuedShaper(network, link, this.inlets[id], this.lanes, agendaOf(link));
    }
  }

  /** An offer for a link elsewhere is ignored. */
  offer(time: Time, link: number, packet: WirePacket): void {
    const arrival = this.lanes.pass(time, link, packet);
    if (arrival === 0) this.shapers[link]?.offer(time, packet);
    else this.inlets[link].deliver(arrival, link, packet);
  }

  offerAll(time: Time, links: readonly number[], except: number, packet: WirePacket): void {
    for (let index = 0; index < links.length; index++) {
      if (links[index] !== except) this.offer(time, links[index], packet);
    }
  }

  record(time: Time): Pick<Records, 'links' | 'cells'> {
    return {
      links: this.shapers.flatMap((shaper) => shaper?.record(time) ?? []),
      cells: this.cells.map((cell) => cell.record(time)),
    };
  }

  /** A cell's links are all here, and all its nodes have one agenda. */
  private addCell(network: Network, id: number, agenda: Agenda): void {
    const cell = new CellShaper(network, network.cells[id], this.inlets, this.lanes, agenda);
    this.cells.push(cell);
    for (const wire of cell.wires) this.shapers[wire.id] = wire;
  }
}
