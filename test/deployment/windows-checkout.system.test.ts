import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, scratchFolder } from '../support/cli.ts';
import { needProgram } from '../support/programs.ts';

const command = readFileSync(join(ROOT, 'bin/layercast.js'), 'utf8');

test('a checkout with core.autocrlf=true keeps the line ends that #! needs', (context) => {
  const [cwd, program] = [scratchFolder(), needProgram(context, 'git')];
  const git = (...args) => execFileSync(program, ['-c', 'core.autocrlf=true', ...args], { cwd, stdio: 'pipe' });
  for (const path of ['.gitattributes', 'bin']) cpSync(join(ROOT, path), join(cwd, path), { recursive: true });
  git('init');
  git('add', '.');
  git('checkout-index', '--all', '--prefix=clone/');
  expect(readFileSync(join(cwd, 'clone/bin/layercast.js'), 'utf8')).toBe(command);
});

test("the image's build mends a command that has Windows line ends all the same", () => {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'bin'));
  writeFileSync(join(cwd, 'bin/layercast.js'), command.replaceAll('\n', '\r\n'));
  const [step] = /sed .*layercast\.js/.exec(readFileSync(join(ROOT, 'Dockerfile'), 'utf8'));
  execFileSync('sh', ['-c', step.replace('/package/', '')], { cwd });
  expect(readFileSync(join(cwd, 'bin/layercast.js'), 'utf8')).toBe(command);
});
