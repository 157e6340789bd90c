/**
 * Takes the types out of a plug-in's file, and keeps its line numbers. Node 20 cannot, and later versions refuse
 * enums and parameter properties. A syntax error has its place in `loc`.
 */
export async function toJavaScript(text: string, path: string): Promise<string> {
  const { transform } = await import('sucrase');
  return transform(text, { transforms: path.endsWith('ts') ? ['typescript'] : [], disableESTransforms: true }).code;
}
