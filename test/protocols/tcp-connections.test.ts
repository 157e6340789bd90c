// Applications on the transport itself, over real links.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { MILLISECOND, SECOND } from '../../core/time.ts';
import { tcpParams } from '../../protocols/tcp/params.ts';
import { ReceiverPath, SenderPath } from '../../transport/tcp/path.ts';
import { TcpStack } from '../../transport/tcp/tcp-stack.ts';
import { outage, sessionOverLink } from '../support/networks.ts';
import { simulate } from '../support/simulate.ts';

/** `server` runs at the flow's sender and `client` at its receiver, each with its stack and host. The path takes 100 ms. */
function talk(server, client, { link = {}, params = {}, seed = 1, ...rest } = {}) {
  const settings = tcpParams.parse({ variant: 'cubic', ...params });
  const half = (Path, application) => (host) => {
    const stack = new TcpStack(new Path(host), settings);
    application(stack, host);
    return stack;
  };
  const protocol = {
    name: 'talk',
    description: 'Two applications under test',
    delivery: 'unicast',
    params: z.strictObject({}),
    plots: { bandwidth: { title: 'Bandwidth', unit: 'bps' } },
    sender: half(SenderPath, server),
    receiver: half(ReceiverPath, client),
  };
  const scenario = sessionOverLink({ protocol: 'talk' }, { bandwidth: '10Gbps', delay: '50ms', ...link }, rest);
  return simulate(scenario, { protocols: [protocol], seed }).summary;
}

/** Handlers that write what they hear into `log`, with the time in tenths of a second, and then call those of `also`. */
function logging(log, host, also = {}) {
  const names = ['onOpen', 'onMessage', 'onBytes', 'onEnd', 'onClose'];
  const handler = (name) => (value) => {
    log.push([+(host.now / (100 * MILLISECOND)).toFixed(1), name, ...(value === undefined ? [] : [value])].join(' '));
    also[name]?.(value);
  };
  return Object.fromEntries(names.map((name) => [name, handler(name)]));
}

test('a request, its response and the two FINs take the half round trips of RFC 9293', () => {
  const [atServer, atClient] = [[], []];
  talk(
    (stack, host) =>
      stack.listen((connection) =>
        logging(atServer, host, { onBytes: () => connection.write(1500, 'ok'), onEnd: () => connection.close() }),
      ),
    (stack, host) => {
      const connection = stack.connect(logging(atClient, host));
      connection.write(200, 'get');
      connection.close();
    },
  );
  expect(atServer).toEqual(['1.5 onOpen', '1.5 onMessage get', '1.5 onBytes 200', '1.5 onEnd', '2.5 onClose closed']);
  expect(atClient).toEqual([
    '1 onOpen',
    '2 onMessage ok',
    '2 onBytes 960',
    '2 onBytes 540',
    '2 onEnd',
    '2 onClose closed',
  ]);
});

test('a connection to an end that does not listen is refused', () => {
  const log = [];
  talk(
    () => {},
    (stack, host) => stack.connect(logging(log, host)),
  );
  expect(log).toEqual(['1 onClose refused']);
});

test("a server can speak first, though the handshake's last ACK is lost", () => {
  const log = [];
  talk(
    (stack) => stack.listen((connection) => ({ onOpen: () => connection.write(10, 'hello') })),
    (stack, host) => stack.connect(logging(log, host)),
    { events: outage(0, '120ms', '130ms') },
  );
  // The server repeats its answer after 1 s.
  expect(log).toEqual(['1 onOpen', '12 onMessage hello', '12 onBytes 10']);
});

test.each([
  ['arrives', []],
  ['is lost', outage(0, '1.01s', '1.02s')],
])('an abort whose reset %s stops an endless response, and leaves the next connection alone', (_, events) => {
  const causes = [];
  let second = 0;
  const { receivers } = talk(
    (stack) =>
      stack.listen((connection) => ({
        onMessage: (bytes) => connection.write(bytes ?? Infinity),
        onClose: (cause) => causes.push(cause),
      })),
    (stack, host) => {
      const first = stack.connect({ onClose: (cause) => causes.push(`own ${cause}`) });
      first.write(1, null);
      const giveUp = () => {
        first.abort();
        stack.connect({ onBytes: (bytes) => (second += bytes) }).write(1, 5000);
      };
      host.timer(giveUp).start(SECOND);
    },
    { events, params: { maxWindow: 20 }, warmup: '5s' },
  );
  expect([causes, second, receivers[0].packets]).toEqual([['reset'], 5000, 0]);
});

test('small writes that wait share segments', () => {
  const { receivers } = talk(
    (stack) => {
      const connection = stack.connect({});
      for (let count = 0; count < 96; count++) connection.write(100);
    },
    (stack) => stack.listen(() => ({})),
  );
  expect(receivers[0].packets).toBe(10);
});

test('a fair queue takes each connection for a flow', () => {
  let [many, one] = [0, 0];
  talk(
    (stack) => stack.listen((connection) => ({ onOpen: () => connection.write(Infinity) })),
    (stack) => {
      for (let count = 0; count < 3; count++) stack.connect({ onBytes: (bytes) => (many += bytes) });
      stack.connect({ onBytes: (bytes) => (one += bytes) });
    },
    { link: { bandwidth: '4Mbps', delay: '10ms', queue: 'fq-codel' }, params: { smallQueues: false } },
  );
  expect(many / one).toBeCloseTo(3, 0.7);
});

test('whatever a link does, each end of each connection hears every message in its place, and one close', () => {
  const writes = fc.array(fc.tuple(fc.integer({ min: 1, max: 20_000 }), fc.boolean()), { maxLength: 6 });
  const connections = fc.array(fc.record({ isServers: fc.boolean(), out: writes, back: writes }), {
    minLength: 1,
    maxLength: 4,
  });
  const params = fc.record({
    variant: fc.constantFrom('tahoe', 'reno', 'newreno', 'cubic', 'bbr', 'dctcp'),
    delayedAck: fc.boolean(),
    smallQueues: fc.boolean(),
  });
  const link = fc.record({
    loss: fc.constantFrom(0, 0.05, 0.2),
    bandwidth: fc.constantFrom('1Mbps', '1Gbps'),
    reorder: fc.record({ rate: fc.constantFrom(0, 0.1, 0.5), by: fc.constantFrom('5ms', '200ms') }),
    duplicate: fc.constantFrom(0, 0.2),
  });

  function check(planned, params, link, seed) {
    const [heard, expected] = [{}, {}];
    function take(connection, host, name, mine, theirs) {
      let place = 0;
      const places = theirs.flatMap(
        ([bytes, hasMessage], index) => ((place += bytes), hasMessage ? `${index} at ${place - bytes}` : []),
      );
      expected[name] = [...places, `end at ${place}`, 'closed'];
      const log = (heard[name] = []);
      const next = host.timer(() => {
        if (written === mine.length) return connection().close();
        connection().write(mine[written][0], mine[written][1] ? written : undefined);
        next.start(written++ * 70 * MILLISECOND);
      });
      let [written, read] = [0, 0];
      next.start(0);
      return {
        onMessage: (index) => log.push(`${index} at ${read}`),
        onBytes: (bytes) => (read += bytes),
        onEnd: () => log.push(`end at ${read}`),
        onClose: (cause) => log.push(cause),
      };
    }
    const application = (isServer) => (stack, host) => {
      const [own, others] = [isServer, !isServer].map((side) => planned.filter(({ isServers }) => isServers === side));
      stack.listen((connection) => {
        const { out, back } = others[connection.key >> 1];
        return take(() => connection, host, `accepted ${connection.key}`, back, out);
      });
      own.forEach(({ out, back }, index) => {
        const connection = stack.connect(take(() => connection, host, `opened ${isServer} ${index}`, out, back));
      });
    };
    talk(application(true), application(false), { params, link: { ...link, reverse: link }, seed, duration: '5000s' });
    expect(Object.keys(heard)).toHaveLength(2 * planned.length);
    expect(heard).toEqual(expected);
  }
  fc.assert(fc.property(connections, params, link, fc.integer({ min: 1, max: 1e6 }), check), { numRuns: 150 });
});
