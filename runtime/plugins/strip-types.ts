/**
 * Takes the types out of a plug-in's file, and keeps its line numbers. Node 20 cannot, and later versions refuse
 * enums and parameter properties. A syntax error has its place in `loc`.
 */
export function toJavaScript(text: string, path: string): string {
  // On demand, since most runs need no compiler, and without waiting, since a module hook may not.
  const { transform } = require('sucrase') as typeof import('sucrase');
  return transform(text, { transforms: path.endsWith('ts') ? ['typescript'] : [], disableESTransforms: true }).code;
}
