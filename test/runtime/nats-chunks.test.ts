import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ChunkedMessages } from '../../runtime/nats/bus/chunked-messages.ts';

const PIECE_BYTES = 16;

/** Two posts, and the frames that are on their way between them. */
function pair() {
  const wire = [];
  const posts = [0, 1].map(
    (from) =>
      new ChunkedMessages({
        chunkBytes: PIECE_BYTES,
        subjectOf: String,
        publish: (subject, frame) => wire.push({ to: Number(subject), frame: { ...frame, from, session: 1 } }),
      }),
  );
  return { wire, posts };
}

test('messages of any size arrive whole over a bus that loses, repeats and reorders', async () => {
  const messages = fc.array(fc.uint8Array({ maxLength: 400, size: 'max' }), { minLength: 1, maxLength: 4 });
  const mishaps = fc.array(fc.tuple(fc.constantFrom('lose', 'repeat', 'deliver'), fc.nat()), { size: 'medium' });
  await fc.assert(
    fc.asyncProperty(messages, mishaps, async (sent, planned) => {
      const { wire, posts } = pair();
      const fates = planned.values();
      for (const [number, message] of sent.entries()) {
        let received;
        posts[0].send('1', 1, number, message);
        void posts[1].receive(0, 1, number).then((bytes) => (received = bytes));
        for (let step = 0; received === undefined && step < 2000; step++) {
          if (wire.length === 0) posts[1].tick(2000);
          const [fate, pick] = fates.next().value ?? ['deliver', 0];
          const [message] = wire.splice(pick % wire.length, 1);
          if (fate === 'repeat') wire.push(message);
          if (fate !== 'lose') posts[message.to].accept(message.frame);
          await Promise.resolve();
        }
        expect(Uint8Array.from(received)).toEqual(message);
      }
    }),
  );
});

test('a large message goes no faster than its reader asks for it', async () => {
  const { wire, posts } = pair();
  let received;
  let mostInFlight = 0;
  posts[0].send('1', 1, 0, new Uint8Array(1000 * PIECE_BYTES));
  void posts[1].receive(0, 1, 0).then((bytes) => (received = bytes));
  while (wire.length > 0) {
    mostInFlight = Math.max(mostInFlight, wire.length);
    const { to, frame } = wire.shift();
    posts[to].accept(frame);
  }
  await nextTurn();
  expect(received.length).toBe(1000 * PIECE_BYTES);
  expect(mostInFlight).toBeLessThanOrEqual(8);
});
