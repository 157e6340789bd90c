import { expect, test } from 'vitest';
import { exec, twoHosts } from '../support/exec.ts';

test('exec exits with 3 when its command succeeds and a link falls short', async () => {
  const source = { ...twoHosts(), expect: [{ link: 0, figure: 'utilization', min: '50%' }] };
  expect(await exec(source, ['laptop=true'])).toMatchObject({
    status: 3,
    summary: { expectations: [{ holds: false }] },
  });
});
