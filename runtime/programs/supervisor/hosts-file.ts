import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { dotted, hostAddress } from '../../../protocols/ip/datagram.ts';
import type { Plan } from '../messages.ts';
import { runHelper, withTemporaryFolder } from './run-helper.ts';

const NAME_SERVICES = '/etc/nsswitch.conf';
const NAME_CACHE = '/var/run/nscd';

/** Spaces and `#` have a meaning of their own in /etc/hosts. */
export const resolvable = (name: string): string => name.replace(/[\s#]+/g, '-');

/** Covers the files that resolve names. Only this mount namespace sees it. */
export function mountHostsFile({ names, helpers: { mount } }: Plan): void {
  const lines = names.map(({ node, name }) => `${dotted(hostAddress(node))} ${resolvable(name)}\n`);
  const files = new Map([['/etc/hosts', `127.0.0.1 localhost\n::1 localhost\n${lines.join('')}`]]);
  // A resolver or a cache of the machine's, behind a Unix socket, would take the question to the machine's network.
  if (existsSync(NAME_SERVICES)) {
    files.set(NAME_SERVICES, `${readFileSync(NAME_SERVICES, 'utf8').replace(/^\s*hosts:.*$/gm, '')}\nhosts: files\n`);
  }
  withTemporaryFolder((folder) => {
    for (const [path, text] of files) {
      const cover = join(folder, basename(path));
      writeFileSync(cover, text);
      runHelper(`give the hosts their own ${path}`, [mount, '--no-mtab', '--bind', cover, path]);
    }
  });
  if (existsSync(NAME_CACHE))
    runHelper('hide the cache of names', [mount, '--no-mtab', '-t', 'tmpfs', 'none', NAME_CACHE]);
}
