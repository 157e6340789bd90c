import type { PageData } from '../../data/page-data.ts';
import { Run } from './run.ts';

/** Undoes `packResults`. */
export async function unpack(base64: string): Promise<Run> {
  const text = atob(base64);
  const packed = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) packed[index] = text.charCodeAt(index);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream('gzip'));
  const bytes = await new Response(stream).arrayBuffer();
  const jsonStart = new DataView(bytes).getUint32(0, true);
  const data = JSON.parse(new TextDecoder().decode(new Uint8Array(bytes, jsonStart))) as PageData;
  return new Run(data, new DataView(bytes));
}
