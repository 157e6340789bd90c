import type { Timer } from '../../core/clock.ts';
import type { SenderHost } from '../../core/host.ts';
import type { Packet } from '../../core/packet.ts';
import type { Endpoint, Figures } from '../../core/protocol.ts';
import { drawExponential, type Random } from '../../core/random.ts';
import { toSeconds } from '../../core/time.ts';
import { SenderPath } from '../../transport/tcp/path.ts';
import type { TcpConnection } from '../../transport/tcp/tcp-connection.ts';
import { TcpStack } from '../../transport/tcp/tcp-stack.ts';
import { TcpTally } from '../../transport/tcp/tcp-tally.ts';
import type { TcpParams } from './params.ts';
import type { TransferNotes } from './transfer-figures.ts';

/** The logarithm of a Pareto variable is exponential, which spares it a power. */
function drawPareto(random: Random, mean: number, shape: number): number {
  const least = (mean * (shape - 1)) / shape;
  return least * Math.exp(drawExponential(random, 1 / shape));
}

/** The application of a `tcp` session: one endless transfer, or transfers of a size, each on a new connection. */
export class Transfers implements Endpoint {
  private readonly sender: TcpStack;
  private connection: TcpConnection | undefined = undefined;
  private readonly pause: Timer;
  private current: TransferNotes['current'] = undefined;
  /** Of those that ended after the warm-up. */
  private readonly completed = { count: 0, bytes: 0, time: 0, longest: 0 };

  constructor(
    private readonly host: SenderHost,
    private readonly params: TcpParams,
  ) {
    this.sender = new TcpStack(new SenderPath(host), params, new TcpTally(host));
    this.pause = host.timer(() => this.begin());
    this.pause.start(host.random.between(0, params.startWithin));
  }

  onControl(packet: Packet): void {
    this.sender.onControl(packet);
  }

  figures(): Figures {
    return this.sender.figures();
  }

  notes(): TransferNotes {
    return { completed: this.completed, current: this.current };
  }

  private begin(): void {
    const { size = Infinity, sizeShape } = this.params;
    const isDrawn = sizeShape !== undefined && size < Infinity;
    const bytes = isDrawn ? Math.max(1, Math.round(drawPareto(this.host.random, size, sizeShape))) : size;
    this.current = { startedAt: this.host.now, bytes };
    this.connection?.reopen();
    this.connection ??= this.sender.connect({ onDrained: () => this.finish() });
    this.connection.write(bytes);
  }

  private finish(): void {
    const { host, completed, current } = this;
    if (current === undefined) return;
    const time = host.now - current.startedAt;
    host.plot('completionTime', toSeconds(time));
    if (host.measuring) {
      completed.count++;
      completed.bytes += current.bytes;
      completed.time += time;
      completed.longest = Math.max(completed.longest, time);
    }
    this.current = undefined;
    if (this.params.gap !== undefined) this.pause.start(drawExponential(host.random, this.params.gap));
  }
}
