import { join } from 'node:path';
import { InputError, messageOf, RunError } from '../../core/errors.ts';
import type { LinkSpec, Network } from '../../core/network.ts';
import type { WirePacket } from '../../core/packet.ts';
import type { Time } from '../../core/time.ts';
import { type DatagramFormat, PcapWriter } from './pcap-writer.ts';

/** The pcap files of one run, one for each direction of a link. */
export class Captures {
  private readonly writers = new Map<number, PcapWriter>();

  constructor(network: Network, wanted: readonly LinkSpec[], folder: string, format: DatagramFormat) {
    const taken = new Set<string>();
    for (const link of new Set(wanted)) {
      const path = join(folder, fileName(network, link, taken));
      try {
        this.writers.set(link.id, new PcapWriter(path, format));
      } catch (error) {
        this.close();
        throw new InputError(`cannot write the capture ${path}: ${messageOf(error)}; choose another folder with --out`);
      }
    }
  }

  get links(): number[] {
    return [...this.writers.keys()];
  }

  add(link: number, time: Time, packet: WirePacket): void {
    this.writers.get(link)?.add(time, packet);
  }

  /** Returns an error if a file could not be written whole. It may be called again. */
  close(): RunError | undefined {
    const problems = [...this.writers.values()].flatMap((writer) => {
      const failure = writer.close();
      return failure ? [`the capture ${writer.path} is cut short: ${messageOf(failure.error)}`] : [];
    });
    return problems.length > 0 ? new RunError(problems.join('\n')) : undefined;
  }
}

/** Names may be in any script and differ only in case, so two links can ask for one file. */
function fileName({ nodes }: Network, { from, to }: LinkSpec, taken: Set<string>): string {
  const safe = (node: number): string => nodes[node].name.replace(/[^\p{L}\p{N}_-]/gu, '_').slice(0, 40);
  const stem = `${safe(from)}-to-${safe(to)}`;
  let name = stem;
  for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${stem}.${copy}`;
  taken.add(name.toLowerCase());
  return `${name}.pcap`;
}
