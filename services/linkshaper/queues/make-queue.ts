import type { QueueSpec } from '../../../core/queue-spec.ts';
import type { Time } from '../../../core/time.ts';
import { CoDel } from './codel.ts';
import { DropTail } from './drop-tail.ts';
import { DualPi2 } from './dual-pi2.ts';
import { FqCoDel } from './fq-codel.ts';
import type { Waiting } from './line.ts';
import { Pie } from './pie.ts';
import { PriorityDrop } from './priority-drop.ts';
import type { Queue, QueueOwner } from './queue.ts';
import { RedQueue } from './red.ts';

export function makeQueue<Item extends Waiting>(spec: QueueSpec, owner: QueueOwner<Item>): Queue<Item> {
  switch (spec.type) {
    case 'droptail':
      return new DropTail(spec, owner);
    case 'red':
      return new RedQueue(spec, owner);
    case 'codel':
      return new CoDel(spec, owner);
    case 'fq-codel':
      return new FqCoDel(spec, owner);
    case 'pie':
      return new Pie(spec, owner);
    case 'dualpi2':
      return new DualPi2(spec, owner);
    case 'priority':
      return new PriorityDrop(spec, owner);
  }
}

/** The queue after an event. Its packets stay, with their order and their times; its state stays if its type does. */
export function changeQueue<Item extends Waiting>(queue: Queue<Item>, spec: QueueSpec, now: Time): Queue<Item> {
  if (spec === queue.spec || (spec.type === queue.spec.type && queue.retune(spec, now))) return queue;
  const changed = makeQueue(spec, queue.owner);
  for (const item of queue.drain()) changed.add(item);
  // Starts the clock of a queue that has one.
  changed.retune(spec, now);
  return changed;
}
