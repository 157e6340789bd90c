import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { messageOf } from '../../core/errors.ts';
import { LIMITS } from '../limits.ts';
import { decodeEntities } from './entities.ts';
import { plainText } from './plain-text.ts';
import type { Remarks } from './remarks.ts';

export interface XmlElement {
  /** Without its namespace's prefix. */
  readonly name: string;
  readonly line: number;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly XmlElement[];
  /** The text directly inside it. */
  readonly text: string;
}

/** fast-xml-parser's ordered form: one key with the tag's name and its content, and perhaps the attributes. */
type Parsed = { readonly [key: string | symbol]: unknown };

const ATTRIBUTES = ':@';
const TEXT = '#text';
const CDATA = '#cdata';
const LONGEST_REASON = 200;

/** Gives the line of each offset, for offsets that never go back. */
function lineCounter(text: string): (offset: number) => number {
  let line = 1;
  let lineEnd = text.indexOf('\n');
  return (offset) => {
    for (; lineEnd >= 0 && lineEnd < offset; lineEnd = text.indexOf('\n', lineEnd + 1)) line++;
    return line;
  };
}

function parse(text: string, remarks: Remarks): Parsed[] {
  const declaration = text.indexOf('<!ENTITY');
  if (declaration >= 0) {
    const message = 'entity declarations are not read; remove them and write their text in place';
    throw remarks.error(message, lineCounter(text)(declaration));
  }
  // Blank lines above the XML declaration are against the standard, but harmless.
  const verdict = XMLValidator.validate(text.replace(/^(\s+)<\?xml[^>]*>/, '$1'));
  if (verdict !== true) {
    throw remarks.error(`this is not well-formed XML: ${plainText(verdict.err.msg, LONGEST_REASON)}`, verdict.err.line);
  }
  try {
    return new XMLParser({
      preserveOrder: true,
      ignoreAttributes: false,
      attributeNamePrefix: '@',
      removeNSPrefix: true,
      parseTagValue: false,
      trimValues: false,
      processEntities: false,
      cdataPropName: CDATA,
      captureMetaData: true,
      maxNestedTags: LIMITS.nesting,
    }).parse(text) as Parsed[];
  } catch (error) {
    const reason = plainText(messageOf(error), LONGEST_REASON);
    if (!/nested/i.test(reason)) throw remarks.error(`this is not well-formed XML: ${reason}`);
    throw remarks.error(`elements are nested past the limit of ${LIMITS.nesting}`);
  }
}

/** The document, as an element whose children are the top ones. */
export function parseXml(text: string, remarks: Remarks): XmlElement {
  const lineAt = lineCounter(text);
  const metadata = XMLParser.getMetaDataSymbol() as symbol;
  const convert = (name: string, node: Parsed): XmlElement => {
    const line = lineAt((node[metadata] as { startIndex?: number } | undefined)?.startIndex ?? 0);
    const written = Object.entries((node[ATTRIBUTES] ?? {}) as Record<string, string>);
    const attributes = new Map(written.map(([key, value]) => [key.slice(1), decodeEntities(value).trim()]));
    const children: XmlElement[] = [];
    let content = '';
    for (const child of node[name] as Parsed[]) {
      const key = Object.keys(child).find((candidate) => candidate !== ATTRIBUTES) ?? '';
      if (key === TEXT) content += decodeEntities(String(child[TEXT]));
      else if (key === CDATA) content += (child[CDATA] as Parsed[]).map((part) => part[TEXT]).join('');
      else if (Array.isArray(child[key])) children.push(convert(key, child));
    }
    return { name, line, attributes, children, text: content };
  };
  return convert('document', { document: parse(text, remarks) });
}
