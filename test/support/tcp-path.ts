import { createActor } from 'xstate';
import { Clock } from '../../core/clock.ts';
import { Ecn } from '../../core/packet.ts';
import { RandomStream } from '../../core/random.ts';
import { SECOND } from '../../core/time.ts';
import { tcp } from '../../protocols/tcp/tcp.ts';
import { ReceiverPath } from '../../transport/tcp/path.ts';
import { TcpStack } from '../../transport/tcp/tcp-stack.ts';

/** One direction of a path without a bottleneck. `delayOf` gives seconds, and packets stay in order. */
function delayLine(clock, delayOf, deliver) {
  let [waiting, next] = [[], 0];
  const timer = clock.timer(() => {
    while (next < waiting.length && waiting[next].due <= clock.now) deliver(waiting[next++].packet);
    if (2 * next > waiting.length) [waiting, next] = [waiting.slice(next), 0];
    if (waiting.length > 0) timer.start(waiting[next].due - clock.now);
  });
  return (packet) => {
    const delay = Math.round(delayOf(packet) * SECOND);
    if (waiting.push({ due: clock.now + delay, packet }) === 1) timer.start(delay);
  };
}

/**
 * Joins the two ends of TCP by a path on which a test decides each packet's fate, and runs them. `fate` and `ackFate`
 * say `drop`, `mark` or anything else. `application` stands in for the protocol's own sending half.
 */
export function runPath(params, seconds, options = {}) {
  const { roundTrip = 0.1, delay = () => roundTrip / 2, fate = () => 'pass', ackFate = () => 'pass' } = options;
  const { application = tcp.sender, warmup = 0 } = options;
  const clock = new Clock();
  let [highest, duplicates, bytesRead] = [-1, 0, 0];
  const forward = delayLine(clock, delay, (packet) => receiver.onControl(packet));
  const back = delayLine(
    clock,
    () => roundTrip / 2,
    (packet) => sender.onControl(packet),
  );
  const packetOf = (group, size, header) => {
    const sentAt = clock.now;
    return { ...header, group, isData: group === 1, size, sentAt, at: sentAt / SECOND, again: false };
  };
  const send = (packet) => {
    packet.again = packet.tag <= highest;
    highest = Math.max(highest, packet.tag);
    const verdict = fate(packet);
    if (verdict === 'mark') packet.ecn = Ecn.congested;
    if (verdict !== 'drop') forward(packet);
  };
  const host = {
    get now() {
      return clock.now;
    },
    get measuring() {
      return clock.now >= warmup * SECOND;
    },
    random: new RandomStream(1),
    timer: (onExpiry) => clock.timer(onExpiry),
    plot() {},
    startMachine: (machine) => {
      const actor = createActor(machine).start();
      return {
        send: (event) => actor.send(event),
        get snapshot() {
          return actor.getSnapshot();
        },
      };
    },
    markDuplicate: () => duplicates++,
    sendData: (group, size, header) => send(packetOf(group, size, header)),
    sendToReceiver: (size, header) => send(packetOf(0, size, header)),
    sendToSender(size, header) {
      const ack = packetOf(0, size, header);
      if (ackFate(ack) !== 'drop') back(ack);
    },
  };
  const settings = tcp.params.parse({ startWithin: '0s', ...params });
  const sender = application(host, settings);
  const receiver = new TcpStack(new ReceiverPath(host), settings);
  receiver.listen(() => ({ onBytes: (bytes) => (bytesRead += bytes) }));
  clock.fireThrough(seconds * SECOND);
  const outcome = { params: settings, senderNotes: sender.notes?.() ?? null, end: seconds * SECOND };
  const figures = Object.entries({ ...sender.figures(), ...tcp.evaluate(outcome).flow });
  const finished = figures.map(([name, one]) => [name, typeof one === 'object' ? one.total / one.count : one]);
  return { duplicates, bytesRead, figures: Object.fromEntries(finished) };
}

/** As `runPath`, with a receiver's window of 64, and keeps every packet. Round 0 is the SYN's. */
export function connect(params, fate, seconds, { ackFate = () => 'pass', ...options } = {}) {
  const [sent, acks] = [[], []];
  const run = runPath({ maxWindow: 64, ...params }, seconds, {
    ...options,
    fate: (packet) => sent.push(packet) && fate(packet),
    ackFate: (ack) => acks.push(ack) && ackFate(ack),
  });
  const inRound = (round) => sent.filter(({ at }) => Math.round(at * 10) === round).length;
  return { ...run, sent, acks, inRound };
}

export const pass = () => 'pass';

/** The fate of these segments' first copies. */
export const once =
  (verdict, ...segments) =>
  ({ tag, again }) =>
    segments.includes(tag) && !again ? verdict : 'pass';
