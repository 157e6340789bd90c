// Writes deploy/compose and deploy/k8s again: `npm run deploy:files`. An argument names another checkout to write in.
import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';

const BIN = resolve(import.meta.dirname, '../bin/layercast.js');
const checkout = process.argv[2] ?? resolve(import.meta.dirname, '..');

for (const command of [
  'compose demo --out deploy/compose',
  'k8s demo --out deploy/k8s/base',
  'k8s deploy/scale-test.yaml --out deploy/k8s/overlays/scale-test --base deploy/k8s/base --shards router=2,receiver=4,linkshaper=4',
  'k8s deploy/scale-test-regions.yaml --out deploy/k8s/overlays/scale-test-regions --base deploy/k8s/base --workers 4',
]) {
  const args = [BIN, 'deploy', ...command.split(' '), '--checkout', '.', '--force'];
  execFileSync(process.execPath, args, { cwd: checkout, stdio: ['ignore', 'ignore', 'inherit'] });
}
