import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ns2Script } from './ns2-script.js';

/** Runs a loaded scenario's network in ns-2, and gives its figures under the names of summary.json. */
export function runNs2(network, { measure = true } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'layercast-ns2-'));
  writeFileSync(join(folder, 'network.tcl'), ns2Script(network, { measure }));
  const began = performance.now();
  const { error, status, stdout, stderr } = spawnSync('ns', ['network.tcl'], {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: 1e8,
  });
  const wallSeconds = (performance.now() - began) / 1000;
  rmSync(folder, { recursive: true });
  if (error) throw new Error('this needs ns-2: apt-get install ns2');
  if (status !== 0 || stderr !== '') throw new Error(`ns-2 failed: ${stderr}`);

  const measured = (network.duration - network.warmup) / 1e9;
  const nameOf = (node) => network.nodes[node].name;
  const result = { wallSeconds, links: [], receivers: [] };
  const histories = new Map();
  const historyOf = (flow, node) => {
    const key = `${flow} ${node}`;
    if (!histories.has(key)) histories.set(key, { changes: [], counts: [] });
    return histories.get(key);
  };
  for (const [kind, ...words] of stdout.split('\n').map((line) => line.split(' '))) {
    const [id, ...values] = words.map(Number);
    if (kind === 'link') {
      const { from, to } = network.links[id];
      const [offered, queueDrops, waiting] = values;
      result.links.push({ from: nameOf(from), to: nameOf(to), offered, queueDrops, meanQueue: waiting / measured });
    } else if (kind === 'change') {
      historyOf(id, values[0]).changes.push({ time: values[1], level: values[2] });
    } else if (kind === 'counts') {
      historyOf(id, values[0]).counts.push({ packets: values[1], lost: values[2] });
    } else if (kind === 'bytes' || kind === 'level') {
      const figure =
        kind === 'level'
          ? { finalLevel: values[1], ...historyOf(id, values[0]) }
          : { throughput: (8 * values[1]) / measured };
      result.receivers.push({
        session: network.sessions[network.flows[id].session].name,
        host: nameOf(values[0]),
        ...figure,
      });
    }
  }
  return result;
}
