import { Document, isDocument, isScalar, visit } from 'yaml';

/** Words and numbers that are text in YAML 1.2, but not in the 1.1 that kubectl and Compose 1 read. */
const NOT_TEXT_IN_OLD_YAML = /^(y|n|yes|no|on|off|[\d_:.]+)$/i;

function documentText(content: object): string {
  const document = isDocument(content) ? content : new Document(content, { aliasDuplicateObjects: false });
  visit(document, {
    Seq(_, list) {
      list.flow = list.items.every(isScalar) && JSON.stringify(list).length < 100;
    },
    Scalar(_, scalar) {
      if (typeof scalar.value === 'string' && NOT_TEXT_IN_OLD_YAML.test(scalar.value)) scalar.type = 'QUOTE_DOUBLE';
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

/** A YAML file of one or more documents, under a line that says what it is for. */
export function manifestText(purpose: string, ...documents: readonly object[]): string {
  return `# Written by \`layercast deploy\`.\n# ${purpose}\n${documents.map(documentText).join('---\n')}`;
}
