import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { layercast, ROOT } from '../support/cli.ts';
import { folderWith, ON_DATA_LINE, TICKER_SCENARIO, tickerPlugin } from '../support/plugins.ts';

/** Runs each plug-in through the API, in one plain Node process. */
function verdicts(plugins) {
  const script = `import { runScenario } from '${join(ROOT, 'dist/index.js')}';
    const found = {};
    for (const name of process.argv.slice(2)) {
      found[name] = await runScenario('net.json', { plugins: [name + '.js'] }).then(
        ({ summary, warnings }) => [summary.repeatable, ...warnings.map(({ message }) => message)],
        (error) => error.message,
      );
    }
    console.log(JSON.stringify(found));`;
  const files = Object.entries(plugins).map(([name, text]) => [`${name}.js`, text]);
  const cwd = folderWith({ 'net.json': TICKER_SCENARIO, 'main.mjs': script, ...Object.fromEntries(files) });
  const output = execFileSync(process.execPath, ['main.mjs', ...Object.keys(plugins)], { cwd, encoding: 'utf8' });
  return JSON.parse(output.trim().split('\n').at(-1));
}

const saying = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

test('chance, the clock and real timers are caught by name and line, and a real timer does not outlast the run', () => {
  const cases = [
    ['', 'Math.random()', 'Math.random', 'host.random'],
    ['const { random } = Math;', 'random()', 'Math.random', 'host.random'],
    ['', 'Array.from([1], Math.random)', 'Math.random', 'host.random'],
    ["import { randomInt } from 'node:crypto';", 'randomInt(9)', 'crypto.randomInt', 'host.random'],
    ['', 'crypto.getRandomValues(new Uint8Array(1))', 'crypto.getRandomValues', 'host.random'],
    ['', 'Date.now()', 'Date.now', 'host.now'],
    ['', 'new Date()', 'new Date()', 'host.now'],
    ['', 'performance.now()', 'performance.now', 'host.now'],
    ['', 'process.hrtime()', 'process.hrtime', 'host.now'],
    ['', 'process.hrtime.bigint()', 'process.hrtime.bigint', 'host.now'],
    ['', 'host.timer(() => Date.now()).start(1)', 'Date.now', 'host.now'],
    ['', 'setInterval(() => {}, 1)', 'setInterval', 'host.timer'],
    ['', '(function again() { setTimeout(again); })()', 'setTimeout', 'host.timer'],
    ["import { setImmediate as soon } from 'node:timers';", 'soon(() => {})', 'setImmediate', 'host.timer'],
  ];
  const found = verdicts(
    Object.fromEntries(cases.map(([top, code], index) => [`p${index}`, top + tickerPlugin(code)])),
  );
  expect(Object.values(found)).toEqual(
    cases.map(([, , name, instead], index) => [
      false,
      `plug-in "ticker" calls ${name} (p${index}.js:${ON_DATA_LINE}), so the run cannot be repeated; use ${instead}`,
    ]),
  );
});

test("so are those at load, in a machine's delay and in evaluate; and a plug-in that keeps the rules is not", () => {
  const machine = (action) => `import { createMachine } from 'xstate';
    const machine = createMachine({ initial: 'a', states: { a: { after: { 250: { actions() { ${action} } } } } } });
    ${tickerPlugin('if (packet.sequence === 0) host.startMachine(machine);')}`;
  expect(
    verdicts({
      load: `const offset = Math.random();${tickerPlugin()}`,
      delay: machine('Math.random();'),
      evaluate: tickerPlugin().replace('params:', 'evaluate: () => ({ flow: { at: Date.now() } }), params:'),
      proper: machine('console.log(new Date(0) instanceof Date || process.exit(1));'),
    }),
  ).toEqual({
    load: [false, ...saying(/^plug-in load\.js, as it loads, calls Math\.random \(load\.js:1\)/)],
    delay: [false, ...saying(/calls Math\.random \(delay\.js:2\)/)],
    evaluate: [false, ...saying(/calls Date\.now/)],
    proper: [true],
  });
});

test('a pipe, a device or a program is caught, and an ordinary file is not', () => {
  const top = `import { execSync } from 'node:child_process';
    import { appendFileSync, openSync, readFileSync, readSync } from 'node:fs'; import { readFile } from 'node:fs/promises';`;
  const loading = (code) => `${top} ${code};${tickerPlugin()}`;
  expect(
    verdicts({
      pipe: loading('readFileSync(0)'),
      named: loading("await readFile('/dev/stdin').catch(() => {})"),
      stream: loading('for await (const chunk of process.stdin)'),
      device: top + tickerPlugin("readSync(openSync('/dev/urandom'), new Uint8Array(1))"),
      program: loading("execSync('exit')"),
      file: loading("readFileSync('net.json'); await readFile(new URL('net.json', import.meta.url))"),
      log: top + tickerPlugin("readFileSync('net.json'); appendFileSync('/dev/null', 'x');"),
    }),
  ).toEqual({
    pipe: [false, ...saying(/as it loads, reads its standard input \(pipe\.js:2\).*use params or an ordinary file/)],
    named: [false, ...saying(/reads \/dev\/stdin/)],
    stream: [false, ...saying(/reads its standard input/)],
    device: [false, ...saying(/"ticker" reads \/dev\/urandom/, /reads a pipe or a device/)],
    program: [false, ...saying(/calls child_process\.execSync/)],
    file: [true],
    log: [true],
  });
});

test('a misspelt or async handler is named, and the plug-in runs on', () => {
  const handler = (name, code) => tickerPlugin(code).replace('onData', name);
  expect(
    verdicts({
      lower: handler('ondata'),
      foreign: handler('onPacket'),
      helper: handler('onLoss() {}, onData', 'this.onLoss();'),
      key: tickerPlugin().replace('params:', 'levelrates: () => [1], params:'),
      prompt: handler('async onData'),
      waits: handler('async onData', 'await null;'),
      throws: handler('async onData', "throw new Error('no');"),
      maker: tickerPlugin().replace('receiver(', 'async receiver('),
      figures: handler('async figures'),
    }),
  ).toEqual({
    lower: [true, 'plug-in "ticker" has "ondata" at its receiver, which is never called; did you mean "onData"?'],
    foreign: [true, ...saying(/"onPacket".*never called; the handlers are onData, onControl/)],
    helper: [true],
    key: [true, ...saying(/"levelrates".*did you mean "levelRates"/)],
    prompt: [true, ...saying(/async onData at its receiver.*remove "async"/)],
    waits: [false, ...saying(/awaits in onData.*cannot be repeated/, /async onData/)],
    throws: expect.stringMatching(/^viewer failed .*async onData threw at 0\.11 s: no \(throws\.js:13\)$/),
    maker: [true, ...saying(/async receiver\(\), so the handlers that it returns are never called/)],
    figures: expect.stringMatching(/figures\(\) is async.*remove "async"/),
  });
});

test("a protocol given to the API is watched, and the program's own calls during the run are not", () => {
  const script = `import { randomInt } from 'node:crypto';
    import { runScenario } from '${join(ROOT, 'dist/index.js')}';
    import * as z from '${join(ROOT, 'node_modules/zod/index.js')}';
    const look = () => [Math.random, Date, Date.now, performance.now, setTimeout, process.hrtime, randomInt];
    const real = look();
    let [looks, untouched] = [0, true];
    const check = () => (looks++, Math.random(), Date.now(), (untouched &&= look().every((one, at) => one === real[at])));
    const ticker = (onData) => ({
      name: 'ticker', description: '', delivery: 'unicast', params: z.object({}),
      sender(host) { const timer = host.timer(() => (host.sendData(1, 99), timer.start(1e7))); timer.start(1); return {}; },
      receiver: () => ({ onData }),
    });
    const runs = Promise.all([() => {}, () => randomInt(9)].map((onData) => runScenario('net.json', { protocols: [ticker(onData)] })));
    let done = false;
    (function again() { check(); if (!done) setImmediate(again); })();
    const found = (await runs).map(({ summary, warnings }) => [summary.repeatable, ...warnings]);
    done = true;
    console.log(JSON.stringify({ found, looked: looks > 1, untouched: check() }));`;
  const cwd = folderWith({ 'net.json': TICKER_SCENARIO, 'main.mjs': script });
  const message = 'plug-in "ticker" calls crypto.randomInt, so the run cannot be repeated; use host.random';
  expect(JSON.parse(execFileSync(process.execPath, ['main.mjs'], { cwd }))).toEqual({
    found: [[true], [false, { message }]],
    looked: true,
    untouched: true,
  });
});

test.for(['run --json', 'sweep --seeds 3'])('%s warns once', async (line) => {
  const [command, ...flags] = line.split(' ');
  const cwd = folderWith({ 'net.json': TICKER_SCENARIO, 'dice.js': tickerPlugin('Math.random();') });
  const { status, stdout, stderr } = await layercast([command, 'net.json', '--plugin', 'dice.js', ...flags], { cwd });
  expect([status, stderr.match(/^warning: .*/gm)]).toEqual([0, saying(/"ticker" calls Math\.random \(dice\.js:13\)/)]);
  if (command === 'run') expect(JSON.parse(stdout).repeatable).toBe(false);
});
