// Makes a topology file's text safe in a name or a message.

const LONGEST_QUOTE = 60;

/** On one line, without control characters. */
export function plainText(text: string, longest: number): string {
  const line = text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  return line.slice(0, longest).toWellFormed().trim().normalize('NFC');
}

export function quote(text: string): string {
  return JSON.stringify(text.slice(0, LONGEST_QUOTE)).replace(/\p{Cc}/gu, '\ufffd');
}
