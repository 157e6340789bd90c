import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { Carrier } from '../spread/carrier.ts';

/** A neighbour that is only just behind is worth waiting for without a trip through the system's scheduler. */
const SPIN_MILLISECONDS = 0.3;
/** After this long the thread goes back to its event loop, where orders and signals wait. */
const SLEEP_MILLISECONDS = 2;
/** Gives each thread's counter a cache line of its own. */
const COUNTER_SPACING = 16;

/** What a region's thread needs to reach its neighbours. */
export interface Wiring {
  /** By neighbour. */
  readonly ports: ReadonlyMap<number, MessagePort>;
  /** Shared by all threads. Each has a counter in it, which the sender of a batch raises. */
  readonly doorbells: Int32Array;
  /** Whether there is a core for each thread. */
  readonly maySpin: boolean;
}

export function makeDoorbells(threads: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4 * COUNTER_SPACING * threads));
}

/** Carries batches between the threads of one process. A port keeps them in order, so rounds need no numbers. */
export class ThreadCarrier implements Carrier {
  private closed = false;

  constructor(
    private readonly worker: number,
    private readonly wiring: Wiring,
  ) {}

  send(neighbour: number, _round: number, batch: Uint8Array): void {
    const { ports, doorbells } = this.wiring;
    ports.get(neighbour)?.postMessage(batch);
    Atomics.add(doorbells, COUNTER_SPACING * neighbour, 1);
    Atomics.notify(doorbells, COUNTER_SPACING * neighbour);
  }

  async receive(neighbour: number): Promise<Uint8Array> {
    const { ports, doorbells, maySpin } = this.wiring;
    const port = ports.get(neighbour) as MessagePort;
    const bell = COUNTER_SPACING * this.worker;
    for (;;) {
      const rings = Atomics.load(doorbells, bell);
      const received = receiveMessageOnPort(port);
      if (received !== undefined) return received.message;
      const spinEnds = performance.now() + (maySpin ? SPIN_MILLISECONDS : 0);
      while (Atomics.load(doorbells, bell) === rings && performance.now() < spinEnds);
      if (Atomics.wait(doorbells, bell, rings, SLEEP_MILLISECONDS) !== 'timed-out') continue;
      await Atomics.waitAsync(doorbells, bell, rings).value;
      if (this.closed) return new Promise(() => {});
    }
  }

  /** A wait that is under way then never ends, and holds no memory. */
  close(): void {
    this.closed = true;
    for (const port of this.wiring.ports.values()) port.close();
    Atomics.notify(this.wiring.doorbells, COUNTER_SPACING * this.worker);
  }
}
