import { InputError } from '../../core/errors.ts';
import { changeOf, type Varied } from './sweep.ts';

/** Cuts at the commas that are outside brackets and quotes, so a value can be a list. */
function splitValues(text: string): string[] {
  const values = [''];
  let depth = 0;
  for (const [token] of text.matchAll(/"[^"]*"|'[^']*'|./gsu)) {
    if (token === '[' || token === '{') depth++;
    if (token === ']' || token === '}') depth--;
    if (token === ',' && depth === 0) values.push('');
    else values[values.length - 1] += token;
  }
  return values.map((value) => value.trim());
}

/** Reads each `PATH=A,B,C`. */
export function readVaryFlags(flags: readonly string[]): Varied[] {
  const names = new Set<string>();
  return flags.map((flag) => {
    const place = { source: `--vary ${flag}` };
    const refuse = (message: string): InputError => new InputError([{ ...place, message }]);
    const equals = flag.indexOf('=');
    if (equals < 1) throw refuse('write PATH=A,B,C, such as links.1.delay=10ms,100ms');
    const name = flag.slice(0, equals).trim();
    const values = splitValues(flag.slice(equals + 1));
    if (values.includes('')) throw refuse('a value is missing; put one comma between each two values');
    if (names.has(name)) throw refuse(`${name} is varied twice; give all its values in one --vary`);
    names.add(name);
    return { name, place, cases: values.map((label) => ({ label, changes: [changeOf(name, label, place)] })) };
  });
}
