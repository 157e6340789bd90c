import { Attributes } from './attributes.ts';
import { parseXml, type XmlElement } from './parse-xml.ts';
import type { Remarks } from './remarks.ts';
import type { Topology, TopologyEdge, TopologyNode } from './topology.ts';

function childrenOf(element: XmlElement, name: string): XmlElement[] {
  return element.children.filter((child) => child.name === name);
}

/** The yEd editor keeps a label deep inside an element's drawing. */
function drawnLabel(element: XmlElement): string | undefined {
  if (element.name === 'NodeLabel' || element.name === 'EdgeLabel') return element.text;
  return element.children.map(drawnLabel).find((label) => label?.trim());
}

/** Key ids differ from file to file, so data goes by the name that its `<key>` declares. */
function attributeReader(root: XmlElement): (element: XmlElement) => Attributes {
  const names = new Map<string, string>();
  const defaults = new Map(['graph', 'node', 'edge'].map((kind) => [kind, new Attributes()]));
  for (const key of childrenOf(root, 'key')) {
    const id = key.attributes.get('id') ?? '';
    const name = key.attributes.get('attr.name') ?? id;
    const scope = key.attributes.get('for') ?? 'all';
    names.set(id, name);
    for (const [kind, values] of defaults) {
      if (scope === kind || scope === 'all') values.set(name, childrenOf(key, 'default')[0]?.text ?? '');
    }
  }
  return (element) => {
    const attributes = new Attributes(defaults.get(element.name));
    const entries = childrenOf(element, 'data');
    // A label that is stated wins over one that is drawn.
    for (const data of entries) attributes.set('label', drawnLabel(data) ?? '');
    for (const data of entries) {
      const id = data.attributes.get('key') ?? '';
      if (data.children.length === 0) attributes.set(names.get(id) ?? id, data.text);
    }
    return attributes;
  };
}

export function readGraphml(text: string, remarks: Remarks): Topology {
  const [root] = childrenOf(parseXml(text, remarks), 'graphml');
  const graphs = root === undefined ? [] : childrenOf(root, 'graph');
  if (graphs.length === 0)
    throw remarks.error('there is no <graphml> with a <graph> in it; give a GraphML or GML file');
  if (graphs.length > 1) remarks.warn(`only the first of the file's ${graphs.length} graphs is used`);

  const attributesOf = attributeReader(root);
  const nodes: TopologyNode[] = [];
  const edges: TopologyEdge[] = [];
  const hyperedges: string[] = [];
  const required = ({ name, line, attributes }: XmlElement, key: string): string => {
    const value = attributes.get(key);
    if (!value) throw remarks.error(`this <${name}> has no ${key}; add one, such as ${key}="n1"`, line);
    return value;
  };
  const collect = (graph: XmlElement): void => {
    for (const element of graph.children) {
      const { name, line, attributes } = element;
      if (name === 'hyperedge') hyperedges.push(`line ${line}`);
      if (name === 'node') {
        nodes.push({ id: required(element, 'id'), line, attributes: attributesOf(element) });
        childrenOf(element, 'graph').forEach(collect);
      }
      if (name === 'edge') {
        const direction = attributes.get('directed') ?? graph.attributes.get('edgedefault');
        const directed = direction === 'true' || direction === 'directed';
        const ends = { source: required(element, 'source'), target: required(element, 'target') };
        edges.push({ ...ends, directed, line, attributes: attributesOf(element) });
      }
    }
  };
  collect(graphs[0]);
  remarks.warnOf(hyperedges, 'hyperedges are left out');
  return { attributes: attributesOf(graphs[0]), nodes, edges };
}
