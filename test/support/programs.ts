import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';

const DEBIAN_PACKAGES = {
  'rsvg-convert': 'librsvg2-bin',
  pdftotext: 'poppler-utils',
  ns: 'ns2',
  ping: 'iputils-ping',
  docker: 'docker.io',
  kubectl: 'kubernetes-client',
};

/** `npm test` needs only Node. */
export function refuseUnlessSystemTest(what) {
  if (!process.env.LAYERCAST_SYSTEM_TESTS)
    throw new Error(`this test needs ${what}; move it to a file named *.system.test.ts`);
}

/** The path of a program, or undefined. Debian keeps nats-server in /usr/sbin, off a user's PATH. */
export function findProgram(name) {
  refuseUnlessSystemTest(name);
  return [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'].map((folder) => join(folder, name)).find(runs);
}

/** The path of a program. Without it the test is skipped, which is a failure under CI. */
export function needProgram(context, name) {
  return findProgram(name) ?? context.skip(`needs ${name}: apt-get install ${DEBIAN_PACKAGES[name] ?? name}`);
}

function runs(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
