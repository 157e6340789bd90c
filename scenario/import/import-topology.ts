import { parse } from 'node:path';
import type { Problem } from '../../core/errors.ts';
import { withCommas } from '../../core/units.ts';
import { type DecodedText, decodeText } from '../decode-text.ts';
import { LIMITS } from '../limits.ts';
import { unpack } from '../read-file.ts';
import { warnOfUntaken } from './attributes.ts';
import { type Fallbacks, measureEdges } from './measure-edges.ts';
import { mergeEdges } from './merge-edges.ts';
import { nameRouters } from './name-routers.ts';
import { placeHosts } from './place-hosts.ts';
import { plainText } from './plain-text.ts';
import { HOST_DOWN, HOST_UP, readEach } from './quantities.ts';
import { readGml } from './read-gml.ts';
import { Remarks } from './remarks.ts';
import type { Topology } from './topology.ts';
import { ACCESS_RATES, writeScenario } from './write-scenario.ts';

interface ImportedScenario {
  readonly yaml: string;
  /** Each thing that was assumed. */
  readonly warnings: readonly Problem[];
}

/** An XML file that is not UTF-8 may say what it is. */
function decode(bytes: Uint8Array, source: string): DecodedText {
  const guessed = decodeText(bytes, source);
  const declared = /^\s*<\?xml[^>]{0,100}encoding=["'](?!utf)([\w-]+)/i.exec(guessed.text)?.[1];
  if (guessed.warning === undefined || declared === undefined) return guessed;
  try {
    const decoder = new TextDecoder(declared, { fatal: true });
    if (decoder.encoding === 'windows-1252') return { text: guessed.text };
    return decodeText(new TextEncoder().encode(decoder.decode(bytes)), source);
  } catch {
    return guessed;
  }
}

async function readTopology(text: string, remarks: Remarks): Promise<Topology> {
  if (!text.trimStart().startsWith('<')) return readGml(text, remarks);
  const { readGraphml } = await import('./read-graphml.ts');
  return readGraphml(text, remarks);
}

/** Turns a GraphML or GML file, told apart by its content, into a scenario that runs. */
export async function importTopology(
  bytes: Uint8Array,
  source: string,
  fallbacks: Fallbacks = {},
): Promise<ImportedScenario> {
  const remarks = new Remarks(source);
  const { text, warning } = decode(unpack(bytes, source), source);
  if (warning !== undefined) remarks.warn(warning.message);
  const topology = await readTopology(text, remarks);
  const { attributes, nodes, edges } = topology;
  if (nodes.length === 0) throw remarks.error('its graph has no nodes');

  const routersById = nameRouters(nodes, remarks);
  const routers = [...routersById.values()];
  const links = mergeEdges(measureEdges(topology, routersById, fallbacks, remarks), remarks);
  const hosts = placeHosts(routers, links, ACCESS_RATES.length, remarks);
  const homes = [hosts.sender, ...hosts.receivers];
  const [up, down] = [HOST_UP, HOST_DOWN].map((quantity) => readEach(quantity, homes, attributes, remarks));
  if ([...up, ...down].some(Boolean)) {
    remarks.warn(
      "host_bandwidth_up and host_bandwidth_down give the speeds of the example hosts' links, and no others",
    );
  }

  const title = attributes.take('label', 'name', 'network') ?? parse(source.replace(/\.gz$/i, '')).name;
  const name = plainText(title, LIMITS.nameLength) || 'imported';
  const credit = attributes.take('creator');
  warnOfUntaken(
    'edges',
    edges.map((edge) => edge.attributes),
    remarks,
  );
  warnOfUntaken(
    'nodes',
    nodes.map((node) => node.attributes),
    remarks,
  );
  warnOfUntaken('the graph', [attributes], remarks);
  const yaml = writeScenario({
    name,
    description: `The ${name} network (routers: ${withCommas(routers.length)}, links: ${withCommas(links.length)})`,
    notes: [
      `Made by layercast import${credit ? ` from a file by ${plainText(credit, LIMITS.nameLength)}` : ''}.`,
      ...remarks.warnings.map((message) => `- ${message}`),
    ],
    routers,
    links,
    hosts,
    access: { up, down },
  });
  if (Buffer.byteLength(yaml) > LIMITS.scenarioBytes) {
    throw remarks.error(
      `as a scenario it would be past the limit of ${LIMITS.scenarioBytes / 1e6} MB; import a part of it`,
    );
  }
  return { yaml, warnings: remarks.warnings.map((message) => ({ source, message })) };
}
