import { Attributes } from './attributes.ts';
import { type GmlEntry, parseGml } from './parse-gml.ts';
import type { Remarks } from './remarks.ts';
import type { Topology } from './topology.ts';

interface Element {
  readonly line: number;
  readonly entries: readonly GmlEntry[];
  readonly attributes: Attributes;
}

function elementsOf(parent: readonly GmlEntry[], kind: string, remarks: Remarks): Element[] {
  return parent
    .filter(({ key }) => key === kind)
    .map(({ line, value: entries }) => {
      if (typeof entries === 'string') throw remarks.error(`${kind} takes a list: write ${kind} [ … ]`, line);
      const attributes = new Attributes();
      for (const { name, key, value } of entries) {
        if (typeof value === 'string') attributes.set(name, value);
        else if (key !== 'node' && key !== 'edge') attributes.set(`${name} […]`, 'a list');
      }
      return { line, entries, attributes };
    });
}

export function readGml(text: string, remarks: Remarks): Topology {
  const graphs = elementsOf(parseGml(text, remarks), 'graph', remarks);
  if (graphs.length === 0) throw remarks.error('there is no graph [ … ] in it; give a GML or GraphML file');
  if (graphs.length > 1) remarks.warn(`only the first of the file's ${graphs.length} graphs is used`);
  const [{ entries, attributes }] = graphs;
  const directed = /^(1|true)$/i.test(attributes.take('directed') ?? '');
  const required = (element: Element, kind: string, key: string): string => {
    const value = element.attributes.take(key);
    if (value === undefined) throw remarks.error(`this ${kind} has no ${key}; add one, such as ${key} 1`, element.line);
    return value;
  };
  return {
    attributes,
    nodes: elementsOf(entries, 'node', remarks).map((node) => ({
      id: required(node, 'node', 'id'),
      line: node.line,
      attributes: node.attributes,
    })),
    edges: elementsOf(entries, 'edge', remarks).map((edge) => ({
      source: required(edge, 'edge', 'source'),
      target: required(edge, 'edge', 'target'),
      directed,
      line: edge.line,
      attributes: edge.attributes,
    })),
  };
}
