import { type LinkPhase, type Network, reverseOf } from '../../core/network.ts';
import { formatTime, withCommas } from '../../core/units.ts';
import type { Findings, Path } from '../input/findings.ts';
import type { LinkTable } from '../network/link-table.ts';
import { intervalAdvice, seriesCount } from '../network/plan-recording.ts';
import type { Declaration } from '../schema.ts';
import { PacketsHeld } from './packets-held.ts';

/** Bytes of peak resident memory for each. docs/scenario.md gives the runs that measured them. */
const COST = { bin: 65, packet: 420, copy: 48, placeInQueue: 15, receiver: 19_000, machine: 10_000 };
const GIGABYTE = 1e9;
/** A large audience is no slip, so it is told of later than a setting that is. */
const WORTH_TELLING = { setting: GIGABYTE, all: 2 * GIGABYTE };

interface Need {
  readonly bytes: number;
  readonly path: Path;
  /** Why, and what to do about it. */
  readonly reason: string;
}

/** Warns of a run that will need gigabytes, at the setting that takes most. */
export function reviewMemory(declaration: Declaration, network: Network, table: LinkTable, findings: Findings): void {
  const settings = [...seriesNeeds(declaration, network), ...packetNeeds(declaration, network, table)];
  const all = [...settings, ...audienceNeeds(network)];
  const sum = (needs: readonly Need[]): number => needs.reduce((total, { bytes }) => total + bytes, 0);
  const suspects = sum(settings) >= WORTH_TELLING.setting ? settings : sum(all) >= WORTH_TELLING.all ? all : [];
  const [largest] = suspects.toSorted((a, b) => b.bytes - a.bytes);
  if (largest === undefined) return;
  findings.warn(
    largest.path,
    `this run may need about ${roughly(sum(all) / GIGABYTE)} GB of memory, since ${largest.reason}`,
  );
}

function roughly(count: number): string {
  const rounded = Number(count.toPrecision(2));
  return rounded < 1000 ? String(rounded) : withCommas(rounded);
}

function seriesNeeds({ record }: Declaration, { duration, nodes, flows }: Network): Need[] {
  if (record?.interval === undefined) return [];
  const series = seriesCount(nodes.length, flows);
  const bins = (series * duration) / record.interval;
  const reason = `its series have up to ${roughly(bins)} bins, which are slow to write too; ${intervalAdvice(duration, series)}`;
  return [{ bytes: bins * COST.bin, path: ['record', 'interval'], reason }];
}

function audienceNeeds({ sessions, flows }: Network): Need[] {
  const sizes = sessions.map(() => 0);
  for (const { session, receivers } of flows) sizes[session] += receivers.size;
  return sizes.map((receivers, id) => ({
    bytes: receivers * (COST.receiver + (sessions[id].protocol.machines?.receiver ? COST.machine : 0)),
    path: ['sessions', id, 'receivers'],
    reason: `it has ${withCommas(receivers)} receivers here; use fewer if the machine has less`,
  }));
}

/** One for each declared link that carries data. */
function packetNeeds(declaration: Declaration, network: Network, table: LinkTable): Need[] {
  const held = new PacketsHeld(network);
  const packets = new Map<number, number>();
  for (const flow of network.flows) {
    const fullest = held.fullestOf(flow);
    packets.set(fullest.link, (packets.get(fullest.link) ?? 0) + fullest.packets);
  }
  return table.members.flatMap((members, index) => {
    let [bytes, onWire, queued] = [0, 0, 0];
    let sample: { link: number; phase: LinkPhase } | undefined;
    for (const member of members) {
      for (const link of [member, reverseOf(member)]) {
        const here = held.on(link);
        if (here === undefined) continue;
        bytes += (here.onWire + here.queuedToArrive) * COST.copy + here.queued * COST.placeInQueue;
        bytes += (packets.get(link) ?? 0) * COST.packet;
        onWire += here.onWire;
        queued += here.queued;
        sample ??= { link, phase: here.phase };
      }
    }
    if (sample === undefined) return [];
    const { delay, jitter, start } = sample.phase;
    const key = queued > onWire ? 'queue' : jitter > delay ? 'jitter' : 'delay';
    const reason =
      key === 'queue'
        ? `${roughly(queued)} packets may wait in ${members.length > 1 ? 'these queues' : 'this queue'}; lower the limit`
        : `a ${key} of ${formatTime(Math.max(delay, jitter))} keeps ${roughly(onWire)} packets on their way; check its unit, or lower the rate`;
    const event = start > 0 ? declaration.events.findIndex(({ at, set }) => at === start && key in set) : -1;
    const isReverse = sample.link !== members[0] && declaration.links[index].reverse?.[key] !== undefined;
    const place = event >= 0 ? ['events', event, 'set'] : ['links', index, ...(isReverse ? ['reverse'] : [])];
    return { bytes, path: [...place, key], reason };
  });
}
