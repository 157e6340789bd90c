import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { delimiter, dirname, join } from 'node:path';
import { ROOT, scratchFolder } from './cli.ts';
import { needKubernetes } from './conda-forge.ts';
import { execute } from './containers.js';
import { startProcess } from './start-process.ts';
import { eventually } from './waiting.ts';

/**
 * Kubernetes without nodes, on loopback until the test ends: it admits objects and makes pods, which never start.
 * Gives a shell, at the top of the checkout, whose kubectl knows this cluster alone.
 */
export async function startControlPlane(context) {
  const cwd = scratchFolder();
  const port = await freePort();
  const token = randomUUID();
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  writeFileSync(join(cwd, 'key.pem'), privateKey.export({ type: 'sec1', format: 'pem' }));
  writeFileSync(join(cwd, 'tokens.csv'), `${token},tester,1,system:masters\n`);
  writeFileSync(join(cwd, 'kubeconfig'), JSON.stringify(kubeconfig(port, token)));

  const start = (program, flags) => {
    const args = Object.entries(flags).map(([name, value]) => `--${name}=${value}`);
    return startProcess(needKubernetes(context, program), args, { cwd });
  };
  // These two are socket files in the folder.
  const [clients, peers] = ['unix://clients:0', 'unix://peers:0'];
  const etcd = start('etcd', {
    'listen-client-urls': clients,
    'advertise-client-urls': clients,
    'listen-peer-urls': peers,
    'initial-advertise-peer-urls': peers,
    'initial-cluster': `default=${peers}`,
  });
  const server = start('kube-apiserver', {
    'etcd-servers': clients,
    'bind-address': '127.0.0.1',
    'advertise-address': '127.0.0.1',
    'endpoint-reconciler-type': 'none',
    'secure-port': port,
    'cert-dir': '.',
    'token-auth-file': 'tokens.csv',
    'authorization-mode': 'RBAC',
    'service-cluster-ip-range': '10.0.0.0/24',
    'service-account-issuer': 'test',
    'service-account-key-file': 'key.pem',
    'service-account-signing-key-file': 'key.pem',
  });

  const env = {
    ...process.env,
    PATH: [dirname(needKubernetes(context, 'kubectl')), process.env.PATH].join(delimiter),
    KUBECONFIG: join(cwd, 'kubeconfig'),
    KUBECACHEDIR: join(cwd, 'cache'),
  };
  const shell = (command, folder = ROOT) => execute('sh', ['-ec', command], { cwd: folder, env });
  const answers = (command) => eventually(() => shell(command), { interval: 500 }).toBeDefined();
  const failure = Promise.race([etcd.exited, server.exited]).then(({ stderr }) => {
    throw new Error(`the control plane did not start:\n${stderr.slice(-4000)}`);
  });

  await Promise.race([answers('kubectl get --raw /readyz'), failure]);
  start('kube-controller-manager', { kubeconfig: 'kubeconfig', 'secure-port': 0, 'leader-elect': false });
  // No pod is admitted before a controller has made this account.
  await answers('kubectl get serviceaccount default');
  return shell;
}

function kubeconfig(port, token) {
  const cluster = { server: `https://127.0.0.1:${port}`, 'certificate-authority': 'apiserver.crt' };
  return {
    apiVersion: 'v1',
    kind: 'Config',
    clusters: [{ name: 'test', cluster }],
    users: [{ name: 'test', user: { token } }],
    contexts: [{ name: 'test', context: { cluster: 'test', user: 'test' } }],
    'current-context': 'test',
  };
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
